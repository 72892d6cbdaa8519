package dev.monro.control.exact;

import dev.monro.control.RewardMoments;
import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a chain spends its time in the long run. Each closed class is cut at one often-visited
 * state, and the visits between returns to it give the class's stationary law.
 */
final class StationaryAnalysis {
  private static final int WARM_SWEEPS = 30;
  private static final double MOST_VISITS = 1e3;
  private static final double MOST_STEPS = 1e10;

  private final PolicyChain chain;
  private final int[] closed;
  private final int[] anchors;
  private final double[] visits;
  private final LinearSystem system;

  StationaryAnalysis(PolicyChain chain) {
    this.chain = chain;
    SparseMatrix matrix = chain.matrix();
    StronglyConnectedComponents components = new StronglyConnectedComponents(matrix);
    closed = components.closed;
    anchors = new int[components.classes];
    SparseMatrix backwards = matrix.transposed();
    double[] found = Vectors.of(matrix.rows, node -> closed[node] >= 0 ? 1 : 0);
    for (int sweep = 0; sweep < WARM_SWEEPS; sweep++) {
      double[] mass = found;
      found = Vectors.of(mass.length, node -> (mass[node] + backwards.dot(node, mass)) / 2);
    }
    LinearSystem cut;
    // Beside a rarely visited anchor the visits are inaccurate, but they show a better one.
    int tries = 0;
    do {
      BitSet chosen = anchorAt(found);
      cut = new LinearSystem(matrix.without(chosen));
      found = cut.visits(Vectors.of(matrix.rows, node -> chosen.get(node) ? 1 : 0));
    } while (!(Vectors.largestMagnitude(found) < MOST_VISITS)
        && ++tries < (cut.isDirect() ? 100 : 3));
    visits = found;
    system = cut;
  }

  private BitSet anchorAt(double[] mass) {
    Arrays.fill(anchors, -1);
    for (int node = 0; node < mass.length; node++) {
      int own = closed[node];
      if (own >= 0 && (anchors[own] < 0 || Math.abs(mass[node]) > Math.abs(mass[anchors[own]]))) {
        anchors[own] = node;
      }
    }
    return Arrays.stream(anchors).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /**
   * Returns whether the stationary law is accurate. Iteration cannot find that of a chain which all
   * but falls apart.
   */
  boolean isSound() {
    if (system.isDirect()) {
      return Vectors.allFinite(visits);
    }
    double[] steps =
        system.solve(Vectors.of(visits.length, node -> 1), new double[visits.length], 0.1);
    BitSet cut = anchors().collect(BitSet::new, BitSet::set, BitSet::or);
    double[] onward = Vectors.of(steps.length, node -> cut.get(node) ? 0 : steps[node]);
    return IntStream.range(0, steps.length)
        .allMatch(
            node ->
                (closed[node] < 0 && anchors.length == 1)
                    || (Math.abs(steps[node]) < MOST_STEPS
                        && Math.abs(1 + chain.matrix().dot(node, onward) - steps[node]) < 0.5));
  }

  int classes() {
    return anchors.length;
  }

  BitSet recurrent() {
    return IntStream.range(0, closed.length)
        .filter(node -> closed[node] >= 0)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /**
   * Returns the visits to each node in a unit of time, in the long run from these starting weights.
   */
  double[] occupancy(double[] start) {
    double[] passing = anchors.length == 1 ? start : system.visits(start);
    SparseMatrix backwards = chain.matrix().transposed();
    double[] times = cycle(node -> chain.moments()[1][node]);
    double[] shares =
        Vectors.of(
            anchors.length, own -> anchors.length == 1 ? 1 : backwards.dot(anchors[own], passing));
    return Vectors.of(
        visits.length,
        node -> closed[node] < 0 ? 0 : shares[closed[node]] * visits[node] / times[closed[node]]);
  }

  /** Returns a state of each closed class. */
  IntStream anchors() {
    return Arrays.stream(anchors);
  }

  /** Returns, for each class, the sum over a return cycle. */
  private double[] cycle(IntToDoubleFunction byNode) {
    double[] sums = new double[anchors.length];
    for (int node = 0; node < visits.length; node++) {
      if (closed[node] >= 0) {
        sums[closed[node]] += visits[node] * byNode.applyAsDouble(node);
      }
    }
    return sums;
  }

  List<RewardMoments> rates() {
    double[] steps = cycle(node -> 1);
    List<double[]> sums =
        Arrays.stream(chain.moments()).map(moment -> cycle(node -> moment[node])).toList();
    return IntStream.range(0, anchors.length)
        .mapToObj(
            own ->
                RewardMoments.of(
                    Vectors.of(RewardMoments.MOMENTS, m -> sums.get(m)[own]), steps[own]))
        .toList();
  }

  /**
   * Returns, for each node, the expectation of a number that depends on the class in which it ends
   * up.
   */
  double[] spread(IntToDoubleFunction byClass) {
    if (anchors.length == 1) {
      double only = byClass.applyAsDouble(0);
      return Vectors.of(visits.length, node -> only);
    }
    double[] atAnchors = new double[visits.length];
    for (int own = 0; own < anchors.length; own++) {
      atAnchors[anchors[own]] = byClass.applyAsDouble(own);
    }
    double[] reached =
        system.solve(Vectors.of(visits.length, node -> chain.matrix().dot(node, atAnchors)));
    return Vectors.of(
        visits.length,
        node -> closed[node] >= 0 ? atAnchors[anchors[closed[node]]] : reached[node]);
  }

  /** Returns each node's long-run ratio of two sums. */
  double[] gains(IntToDoubleFunction reward, IntToDoubleFunction time) {
    double[] rewards = cycle(reward);
    double[] times = cycle(time);
    return spread(own -> rewards[own] / times[own]);
  }

  /**
   * Returns the total of an excess whose long-run mean is zero, itself with a long-run mean of
   * zero.
   */
  double[] bias(IntToDoubleFunction excess) {
    double[] bias = system.solve(Vectors.of(visits.length, excess));
    return Vectors.along(bias, -1, gains(node -> bias[node], node -> 1));
  }
}
