package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.SearchSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rivals of a point in which some integers differ by one. A quadratic across such steps can be
 * far off, since one server too few is a cliff. So each rival holds its integers, and searches the
 * other parameters for itself (the extended poll of Audet and Dennis, "Pattern Search Algorithms
 * for Mixed Variable Programming").
 */
final class IntegerPoll {
  /** An integer with no more values than this is polled, however wide the region is. */
  private static final int FEW_VALUES = 20;

  /** How many feasible rivals get a second trial, and how many that are not yet feasible. */
  private static final int SHORT_LIST = 2;

  private final SearchSpace space;
  private final History history;
  private final int[] integers;
  private final SearchSpace rest;
  private final double[] widths;
  private final List<double[]> seen = new ArrayList<>();

  /** Polls the integers that have few values, or that a search now moves by single steps. */
  IntegerPoll(SearchSpace space, History history, Box box, LocalSearch search) {
    int[] held =
        IntStream.range(0, space.size())
            .filter(
                i ->
                    search.isNarrowInteger(i)
                        || (space.parameter(i).integer()
                            && space.parameter(i).upper() - space.parameter(i).lower()
                                < FEW_VALUES))
            .toArray();
    this.space = space;
    this.history = history;
    this.integers = IntStream.of(held).map(space::position).toArray();
    this.rest = space.holding(held);
    this.widths =
        IntStream.range(0, space.size())
            .filter(i -> Arrays.binarySearch(held, i) < 0)
            .mapToDouble(i -> Math.max(search.widths()[i], box.range(i) / 4))
            .toArray();
  }

  /** Returns the readings in a batch of one rival. */
  int batch() {
    return LocalSearch.leastBatch(rest, history);
  }

  /**
   * Returns whether it has both integers and other parameters, and so many batches cover a step
   * each way.
   */
  boolean fitsIn(long batches) {
    return integers.length > 0 && rest.size() > 0 && 2L * integers.length < batches;
  }

  LocalSearch searchFrom(double[] point) {
    seen.add(point);
    return new LocalSearch(rest, history, point, widths);
  }

  /**
   * Returns some that have not been tried: first with one integer changed, then with one traded for
   * another.
   */
  List<LocalSearch> rivals(double[] centre, long most) {
    List<double[]> points = new ArrayList<>();
    for (int step : new int[] {-1, 1}) {
      IntStream.of(integers).forEach(at -> points.add(moved(centre, at, step)));
    }
    for (int down : integers) {
      IntStream.of(integers)
          .filter(up -> up != down)
          .forEach(up -> points.add(moved(moved(centre, down, -1), up, 1)));
    }
    points.removeIf(
        point ->
            !Arrays.equals(point, space.problem().feasible(point.clone()))
                || !space.problem().constraints().allow(point)
                || seen.stream().anyMatch(old -> rest.sameChoices(old, point)));
    return points.stream().limit(Math.max(0, most)).map(this::searchFrom).toList();
  }

  private static double[] moved(double[] point, int position, int step) {
    return Vectors.with(point, position, point[position] + step);
  }

  /** Returns the cheapest that meet the constraints, and the nearest to meeting them. */
  static Stream<LocalSearch> shortList(List<LocalSearch> rivals) {
    return Stream.concat(
        rivals.stream()
            .filter(rival -> rival.violation() == 0)
            .sorted(Comparator.comparingDouble(LocalSearch::estimate))
            .limit(SHORT_LIST),
        rivals.stream()
            .filter(rival -> rival.violation() > 0)
            .sorted(Comparator.comparingDouble(LocalSearch::violation))
            .limit(SHORT_LIST));
  }
}
