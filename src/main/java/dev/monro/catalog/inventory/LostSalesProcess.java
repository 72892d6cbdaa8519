package dev.monro.catalog.inventory;

import dev.monro.control.vector.ModelHints;
import dev.monro.math.Vectors;
import dev.monro.model.BaselinePolicy;
import dev.monro.model.Goal;
import dev.monro.model.VectorLaw;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A state is the stock after this period's delivery, and then the orders on their way, the oldest
 * first. The action is the next order.
 */
final class LostSalesProcess implements VectorLaw, BaselinePolicy, ModelHints {
  private static final long serialVersionUID = 1;
  private static final int TUNING_PERIODS = 100_000;
  private final int leadTime;
  private final double[] demand;
  private final double[] cumulative;
  private final double penalty;
  private final double holdingCost;
  private final int mostOrder;
  private final int mostPosition;

  /** For each largest order, all those up to it. */
  private final int[][] orders;

  private volatile @Nullable CappedBaseStock baseline;

  /**
   * Orders up to a level, but no more than a cap (Xin, "Understanding the Performance of Capped
   * Base-Stock Policies in Lost-Sales Inventory Models").
   */
  private record CappedBaseStock(int level, int cap) implements Serializable {
    int order(int[] state) {
      return Math.max(0, Math.min(cap, level - position(state)));
    }
  }

  LostSalesProcess(
      int leadTime,
      double[] demand,
      double penalty,
      double holdingCost,
      int mostOrder,
      int mostPosition) {
    this.leadTime = leadTime;
    this.demand = demand;
    this.cumulative = demand.clone();
    this.penalty = penalty;
    this.holdingCost = holdingCost;
    this.mostOrder = mostOrder;
    this.mostPosition = mostPosition;
    this.orders =
        IntStream.rangeClosed(0, mostOrder)
            .mapToObj(most -> IntStream.rangeClosed(0, most).toArray())
            .toArray(int[][]::new);
    for (int units = 1; units < demand.length; units++) {
      cumulative[units] += cumulative[units - 1];
    }
  }

  private static int position(int[] state) {
    int sum = 0;
    for (int units : state) {
      sum += units;
    }
    return sum;
  }

  @Override
  public Goal goal() {
    return Goal.MINIMIZE;
  }

  @Override
  public int[] start() {
    return new int[leadTime];
  }

  @Override
  public int[] actions(int[] state) {
    return orders[Math.max(0, Math.min(mostOrder, mostPosition - position(state)))];
  }

  /** Moves the orders up by one period, and delivers the oldest to what is left. */
  private static void advance(int[] state, int order, int left) {
    System.arraycopy(state, 1, state, 0, state.length - 1);
    state[state.length - 1] = order;
    state[0] += left;
  }

  @Override
  public double step(int[] state, int order, RandomStream random) {
    double uniform = random.nextDouble();
    int wanted = 0;
    while (wanted < demand.length - 1 && cumulative[wanted] <= uniform) {
      wanted++;
    }
    int left = state[0] - wanted;
    advance(state, order, Math.max(0, left));
    return left > 0 ? holdingCost * left : -penalty * left;
  }

  /** All the demands that empty the shelf are one outcome, at their mean cost. */
  @Override
  public void transitions(int[] state, int order, Outcomes each) {
    int stock = state[0];
    int[] next = state.clone();
    advance(next, order, 0);
    int delivered = next[0];
    double emptying = 0;
    double lost = 0;
    for (int wanted = 0; wanted < demand.length; wanted++) {
      if (wanted < stock) {
        next[0] = delivered + stock - wanted;
        each.add(demand[wanted], next, holdingCost * (stock - wanted));
      } else {
        emptying += demand[wanted];
        lost += demand[wanted] * (wanted - stock);
      }
    }
    if (emptying > 0) {
      next[0] = delivered;
      each.add(emptying, next, penalty * lost / emptying);
    }
  }

  @Override
  public double expectedStates() {
    double[] ways = Vectors.of(mostPosition + 1, sum -> 1);
    for (int order = 1; order < leadTime; order++) {
      double[] before = ways;
      ways =
          Vectors.of(
              before.length,
              sum -> Arrays.stream(before, Math.max(0, sum - mostOrder), sum + 1).sum());
    }
    return Arrays.stream(ways).sum();
  }

  @Override
  public int baselineAction(int[] state) {
    return baseline().order(state);
  }

  @Override
  public String baselineName() {
    return "the best capped base-stock policy (level "
        + baseline().level
        + ", cap "
        + baseline().cap
        + ")";
  }

  private CappedBaseStock baseline() {
    CappedBaseStock found = baseline;
    return found != null ? found : tune();
  }

  /**
   * For each cap, the level falls from the highest while the simulated cost does not rise by much.
   */
  private synchronized CappedBaseStock tune() {
    if (baseline != null) {
      return baseline;
    }
    CappedBaseStock best = new CappedBaseStock(0, 0);
    double least = Double.POSITIVE_INFINITY;
    for (int cap = mostOrder; cap > 0; cap -= 1 + mostOrder / 30) {
      double own = Double.POSITIVE_INFINITY;
      for (int level = mostPosition; level > 0; level -= 1 + mostPosition / 100) {
        double cost = cost(new CappedBaseStock(level, cap));
        if (cost > 1.01 * own) {
          break;
        }
        own = Math.min(own, cost);
        if (cost < least) {
          least = cost;
          best = new CappedBaseStock(level, cap);
        }
      }
      if (own > 1.1 * least) {
        break;
      }
    }
    baseline = best;
    return best;
  }

  private double cost(CappedBaseStock policy) {
    RandomStream random = StreamAddress.of(0).open();
    int[] state = start();
    double total = 0;
    for (int period = 0; period < TUNING_PERIODS; period++) {
      total += step(state, policy.order(state), random);
    }
    return total;
  }
}
