package dev.monro.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps a sequence whole while it is short, and evenly spaced items of it when it is not. */
final class ThinnedSequence<T> {
  private final int most;
  private List<T> kept = new ArrayList<>();
  private long seen;
  private long stride = 1;

  ThinnedSequence(int most) {
    this.most = most;
  }

  void add(T item) {
    if (seen++ % stride == 0) {
      kept.add(item);
    }
    if (kept.size() > most) {
      // Seven shares no factor with the usual sizes of a model's grids, so the sample is not all
      // alike.
      int factor = stride == 1 ? 7 : 2;
      List<T> all = kept;
      kept =
          IntStream.range(0, all.size())
              .filter(k -> k % factor == 0)
              .mapToObj(all::get)
              .collect(Collectors.toCollection(ArrayList::new));
      stride *= factor;
    }
  }

  List<T> items() {
    return kept;
  }

  long seen() {
    return seen;
  }

  /** Returns at most so many evenly spaced items, with the first and the last. */
  static <T> List<T> of(List<T> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(k -> all.get((int) ((long) k * (all.size() - 1) / (most - 1))))
            .toList();
  }
}
