package dev.monro.control.approximate;

import dev.monro.control.vector.ModelHints;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a network is told of a state. A number gives its standard score, and 1 / (1 + its excess
 * over the least seen), which marks an empty shelf or queue at any scale. A label gives an
 * indicator for each value that was seen.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Features(double[] centres, double[] scales, int[] least, int[] labelled, int[] labels)
    implements Serializable {
  private static final int MOST_LABELS = 64;

  static Features of(List<int[]> states) {
    int width = states.get(0).length;
    IntFunction<IntStream> numbers =
        i ->
            states.stream()
                .mapToInt(state -> state[i])
                .filter(value -> value >= ModelHints.LABELS_BELOW);
    List<Moments> spreads =
        IntStream.range(0, width)
            .mapToObj(i -> numbers.apply(i).asDoubleStream().toArray())
            .map(values -> Moments.of(values.length, values))
            .toList();
    List<int[]> seen =
        IntStream.range(0, width)
            .boxed()
            .flatMap(
                i ->
                    states.stream()
                        .mapToInt(state -> state[i])
                        .filter(value -> value < ModelHints.LABELS_BELOW)
                        .distinct()
                        .limit(MOST_LABELS)
                        .mapToObj(label -> new int[] {i, label}))
            .toList();
    return new Features(
        Vectors.of(width, i -> spreads.get(i).count() == 0 ? 0 : spreads.get(i).mean(0)),
        Vectors.of(
            width, i -> spreads.get(i).variance(0) > 1 ? Math.sqrt(spreads.get(i).variance(0)) : 1),
        IntStream.range(0, width).map(i -> numbers.apply(i).min().orElse(0)).toArray(),
        seen.stream().mapToInt(pair -> pair[0]).toArray(),
        seen.stream().mapToInt(pair -> pair[1]).toArray());
  }

  /** Returns whether a coordinate was seen to take a label. */
  boolean hasLabel(int coordinate, int label) {
    return IntStream.range(0, labels.length)
        .anyMatch(k -> labelled[k] == coordinate && labels[k] == label);
  }

  /** Returns whether a value is a number, or may be one of the coordinate's labels. */
  boolean admits(int coordinate, int value) {
    return value >= ModelHints.LABELS_BELOW
        || hasLabel(coordinate, value)
        || Arrays.stream(labelled).filter(own -> own == coordinate).count() == MOST_LABELS;
  }

  int count() {
    return 2 * centres.length + labels.length;
  }

  void fill(int[] state, float[] inputs) {
    for (int i = 0; i < centres.length; i++) {
      boolean number = state[i] >= ModelHints.LABELS_BELOW;
      inputs[2 * i] = number ? (float) ((state[i] - centres[i]) / scales[i]) : 0;
      inputs[2 * i + 1] = number ? 2 / (1 + Math.max(0, (float) state[i] - least[i])) : 0;
    }
    for (int k = 0; k < labels.length; k++) {
      inputs[2 * centres.length + k] = state[labelled[k]] == labels[k] ? 1 : 0;
    }
  }
}
