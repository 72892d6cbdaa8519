package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Threads;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One block of trunks of the nested likelihood-ratio estimator.
 *
 * <p>Published, each step has trunks of its own, and its score multiplies the whole cost from that
 * step on. Improved, one trunk serves all steps, and the score multiplies only what the step
 * changed: the cost to go after it, less the cost to go before it, both from the same branch noise.
 * That baseline does not depend on the step, so it adds no bias.
 */
record NestedLikelihoodRatio(MarkovSteps chain, int branches, boolean published)
    implements Serializable {
  /** The branches in memory at once. */
  private static final int BUNDLE = 512;

  private static final long BLOCK_TRANSITIONS = 1 << 20;

  /** Returns the transitions that one trunk takes, with all its branches. */
  long transitions() {
    long steps = chain.steps();
    long triangle = steps * (steps + 1) / 2;
    return published ? triangle + branches * (triangle - steps) : steps + branches * triangle;
  }

  int blockSize() {
    return (int) Math.max(branches < 16 ? 16 : 1, Math.min(256, BLOCK_TRANSITIONS / transitions()));
  }

  /** Returns the transitions that one trunk takes without its branches. */
  long trunkTransitions() {
    long steps = chain.steps();
    return published ? steps * (steps + 1) / 2 : steps;
  }

  long branchTransitions() {
    return (transitions() - trunkTransitions()) / branches;
  }

  /** Returns how many branches make a block's worth of work, in whole bundles. */
  int sliceSize() {
    return BUNDLE
        * (int) Scalars.ceilDiv(BLOCK_TRANSITIONS, BUNDLE * Math.max(1, branchTransitions()));
  }

  /** Returns the moments of each trunk's gradient, followed by its cost. */
  Moments sample(double[] point, StreamAddress address, int trunks) {
    return Moments.of(trunks, gradients(point, address, trunks, new Slice(0, branches)));
  }

  /**
   * Returns one trunk's gradient from some of its branches. It is linear in their mean cost, so the
   * slices of a trunk, weighted by their sizes, merge into its gradient. Each slice grows the same
   * trunk again.
   */
  Moments slice(double[] point, StreamAddress address, long first, int count) {
    double[][] rows = gradients(point, address, 1, new Slice(first, count));
    return Moments.ofMean(count, Vectors.of(rows.length, i -> rows[i][0]));
  }

  /** The branches of each trunk that are simulated. */
  private record Slice(long first, int count) {}

  private double[][] gradients(double[] point, StreamAddress address, int trunks, Slice slice) {
    double[] direct = new double[point.length + 1];
    direct[point.length] = chain.directCost(point, direct);
    double[][] rows = new double[direct.length][trunks];
    for (int i = 0; i < direct.length; i++) {
      Arrays.fill(rows[i], direct[i]);
    }

    MarkovSteps.Paths trunk = chain.paths(point, trunks);
    MarkovSteps.Paths bundle = chain.paths(point, bundleSize(trunks));
    Arrays.fill(trunk.states(), chain.initialState());
    double[] baseline =
        published
            ? new double[trunks]
            : costToGo(bundle, slice, 0, trunk.states(), trunks, address.child(0).child(1));
    for (int step = 0; step < chain.steps(); step++) {
      Threads.stopIfInterrupted();
      StreamAddress own = address.child(published ? step : 0);
      if (published) {
        regrow(trunk, step, own.child(0));
      }
      double[] before = trunk.states().clone();
      trunk.advance(step, own.child(0).child(step));
      double[] after = trunk.states();
      double[] future = costToGo(bundle, slice, step + 1, after, trunks, own.child(1));
      double[] row = rows[chain.parameterOf(step)];
      for (int k = 0; k < trunks; k++) {
        row[k] +=
            chain.score(point, step, before[k], after[k])
                * (chain.stateCost(step, after[k]) + future[k] - baseline[k]);
      }
      if (!published) {
        baseline = future;
      }
    }
    for (int k = 0; k < trunks; k++) {
      rows[point.length][k] += trunk.costs()[k];
    }
    return rows;
  }

  private int bundleSize(int trunks) {
    return (int) Math.min(BUNDLE, (long) trunks * branches);
  }

  /** Starts the trunks again and takes them up to a step. */
  private void regrow(MarkovSteps.Paths trunk, int step, StreamAddress noise) {
    Arrays.fill(trunk.states(), chain.initialState());
    Arrays.fill(trunk.costs(), 0);
    for (int earlier = 0; earlier < step; earlier++) {
      trunk.advance(earlier, noise.child(earlier));
    }
  }

  /** Returns each trunk's mean cost over its branches, from a step to the end. */
  private double[] costToGo(
      MarkovSteps.Paths bundle,
      Slice slice,
      int from,
      double[] roots,
      int trunks,
      StreamAddress noise) {
    double[] means = new double[trunks];
    long all = from < chain.steps() ? slice.first() + (long) trunks * slice.count() : 0;
    double[] states = bundle.states();
    double[] costs = bundle.costs();
    for (long first = slice.first(); first < all; first += BUNDLE) {
      // The branches lie trunk after trunk; this bundle holds those from first to end.
      long end = Math.min(all, first + BUNDLE);
      int firstTrunk = (int) (first / branches);
      int lastTrunk = (int) ((end - 1) / branches);
      for (int k = firstTrunk; k <= lastTrunk; k++) {
        Arrays.fill(states, edge(k, first, end), edge(k + 1, first, end), roots[k]);
      }
      Arrays.fill(costs, 0);
      StreamAddress own = noise.child(first);
      for (int step = from; step < chain.steps(); step++) {
        bundle.advance(step, own.child(step));
      }
      for (int k = firstTrunk; k <= lastTrunk; k++) {
        double sum = 0;
        for (int lane = edge(k, first, end), stop = edge(k + 1, first, end); lane < stop; lane++) {
          sum += costs[lane];
        }
        means[k] += sum / slice.count();
      }
    }
    return means;
  }

  /** Returns where in the bundle a trunk's branches begin. */
  private int edge(int trunk, long first, long end) {
    return (int) (Math.max(first, Math.min(end, (long) trunk * branches)) - first);
  }
}
