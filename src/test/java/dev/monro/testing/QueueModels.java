package dev.monro.testing;

import dev.monro.model.Goal;
import dev.monro.model.VectorLaw;
import java.util.stream.IntStream;

/** Queueing models as vector processes, small enough to solve exactly. */
public final class QueueModels {
  private QueueModels() {}

  /** Arrivals are routed to one of three unequal queues, or turned away. */
  public record Routing() implements VectorLaw {
    private static final double[] SERVICE = {0.27, 0.17, 0.09};
    private static final int[][] OFFERED =
        IntStream.range(0, 8)
            .mapToObj(
                open ->
                    IntStream.range(0, 4).filter(k -> k == 3 || ((open >> k) & 1) == 1).toArray())
            .toArray(int[][]::new);
    private static final double[] COST = {3, 2, 1};

    @Override
    public int[] start() {
      return new int[3];
    }

    @Override
    public int[] actions(int[] state) {
      return OFFERED[(state[0] < 25 ? 1 : 0) + (state[1] < 25 ? 2 : 0) + (state[2] < 25 ? 4 : 0)];
    }

    @Override
    public Goal goal() {
      return Goal.MINIMIZE;
    }

    @Override
    public void transitions(int[] state, int action, Outcomes each) {
      double cost = COST[0] * state[0] + COST[1] * state[1] + COST[2] * state[2];
      each.add(0.47, action == 3 ? state : moved(state, action, 1), cost + (action == 3 ? 400 : 0));
      for (int k = 0; k < 3; k++) {
        each.add(SERVICE[k], moved(state, k, state[k] > 0 ? -1 : 0), cost);
      }
    }
  }

  /**
   * The criss-cross network of Harrison and Wein: one server chooses between two classes, of which
   * the second goes on to another server.
   */
  public record CrissCross() implements VectorLaw {
    @Override
    public int[] start() {
      return new int[3];
    }

    @Override
    public int[] actions(int[] state) {
      return IntStream.range(0, 3)
          .filter(k -> k == 2 || (state[k] > 0 && (k == 0 || state[2] < 30)))
          .toArray();
    }

    @Override
    public Goal goal() {
      return Goal.MINIMIZE;
    }

    @Override
    public void transitions(int[] state, int action, Outcomes each) {
      double cost = state[0] + state[1] + state[2];
      each.add(0.8 / 4.6, moved(state, 0, state[0] < 30 ? 1 : 0), cost);
      each.add(0.8 / 4.6, moved(state, 1, state[1] < 30 ? 1 : 0), cost);
      each.add(
          2 / 4.6,
          action == 2
              ? state
              : action == 0 ? moved(state, 0, -1) : moved(moved(state, 1, -1), 2, 1),
          cost);
      each.add(1 / 4.6, moved(state, 2, state[2] > 0 ? -1 : 0), cost);
    }
  }

  static int[] moved(int[] state, int coordinate, int change) {
    int[] next = state.clone();
    next[coordinate] += change;
    return next;
  }

  /**
   * Two stations in tandem, whose three workers are placed anew at each step; a job that finds the
   * first full is lost.
   */
  public record Tandem() implements VectorLaw {
    private static final int[] AT_THE_FIRST = {0, 1, 2, 3};

    @Override
    public int[] start() {
      return new int[2];
    }

    @Override
    public int[] actions(int[] state) {
      return AT_THE_FIRST;
    }

    @Override
    public Goal goal() {
      return Goal.MINIMIZE;
    }

    @Override
    public void transitions(int[] state, int workers, Outcomes each) {
      double cost = state[0] + 2.5 * state[1];
      double first = state[0] > 0 && state[1] < 40 ? 0.2 * Math.pow(workers, 0.7) : 0;
      double second = state[1] > 0 ? 0.25 * Math.pow(3 - workers, 0.7) : 0;
      each.add(0.22, moved(state, 0, state[0] < 40 ? 1 : 0), cost + (state[0] < 40 ? 0 : 100));
      each.add(first, moved(moved(state, 0, -1), 1, 1), cost);
      each.add(second, moved(state, 1, -1), cost);
      each.add(0.78 - first - second, state, cost);
    }
  }

  /**
   * One server polls three queues, and loses a step whenever it moves. The last coordinate is where
   * it is.
   */
  public record Polling() implements VectorLaw {
    private static final int[] QUEUES = {0, 1, 2};
    private static final double[] ARRIVAL = {0.1, 0.12, 0.08};
    private static final double[] COST = {4, 2, 1};

    @Override
    public int[] start() {
      return new int[4];
    }

    @Override
    public int[] actions(int[] state) {
      return QUEUES;
    }

    @Override
    public Goal goal() {
      return Goal.MINIMIZE;
    }

    @Override
    public void transitions(int[] state, int queue, Outcomes each) {
      double cost = COST[0] * state[0] + COST[1] * state[1] + COST[2] * state[2];
      int[] placed = moved(state, 3, queue - state[3]);
      for (int k = 0; k < 3; k++) {
        each.add(
            ARRIVAL[k], moved(placed, k, state[k] < 20 ? 1 : 0), cost + (state[k] < 20 ? 0 : 200));
      }
      each.add(0.5, moved(placed, queue, state[3] == queue && state[queue] > 0 ? -1 : 0), cost);
      each.add(0.2, placed, cost);
    }
  }
}
