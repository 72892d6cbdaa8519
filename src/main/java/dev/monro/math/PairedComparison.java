package dev.monro.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Compares methods replication by replication, since those of one number share their random
 * streams.
 */
public final class PairedComparison {
  private final List<double[]> scores;
  private final List<Sample> samples;
  private final List<Integer> ranking;

  /**
   * The mean of paired differences. The intervals of all pairs of methods hold together with
   * probability 95%.
   */
  public record Difference(long pairs, double mean, double low, double high) {}

  /**
   * Takes each method's scores by replication, NaN where it failed, and the factor that makes a
   * score a cost.
   */
  public PairedComparison(List<double[]> scores, double costSign) {
    this.scores = scores;
    this.samples = scores.stream().map(own -> new Sample(Arrays.stream(own))).toList();
    this.ranking =
        IntStream.range(0, scores.size())
            .boxed()
            .sorted(Comparator.comparingDouble(m -> costSign * samples.get(m).mean()))
            .toList();
  }

  public Sample scores(int method) {
    return samples.get(method);
  }

  /** Returns the best of the other methods, or -1 if there is no other. */
  public int rival(int method) {
    return ranking.stream().filter(other -> other != method).findFirst().orElse(-1);
  }

  /**
   * Returns the first method's score less the second's. A method with one replication is paired
   * with all of the other's.
   */
  public Difference difference(int first, int second) {
    double[] a = scores.get(first);
    double[] b = scores.get(second);
    int pairs =
        Math.min(a.length, b.length) == 1
            ? Math.max(a.length, b.length)
            : Math.min(a.length, b.length);
    Sample differences =
        new Sample(IntStream.range(0, pairs).mapToDouble(i -> a[i % a.length] - b[i % b.length]));
    double margin = differences.margin(scores.size() * (scores.size() - 1) / 2);
    return new Difference(
        differences.size(),
        differences.mean(),
        differences.mean() - margin,
        differences.mean() + margin);
  }
}
