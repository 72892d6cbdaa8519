package dev.monro.control.vector;

import dev.monro.control.Footprint;
import dev.monro.method.Cores;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.VectorLaw;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Finds the states that a vector model can reach, breadth first and on every core. It gives up as
 * soon as a sample shows that there are too many.
 */
public final class Reachability {
  private static final int MOST_STATES = 20_000_000;
  private static final int MOST_SLOW_STATES = 2_000_000;

  /** Beyond this, a job that has not asked for an exact solve is better served without one. */
  private static final double MOST_USUAL_MOVES = 6e8;

  private static final int MOST_USUAL_SLOW_STATES = 500_000;

  /** A slow model may have states this many steps from its start. */
  private static final int MOST_SLOW_WAVES = 100_000;

  private static final int SAMPLE = 100_000;
  private static final int SLOW_SAMPLE = 10_000;
  private static final int WALKS = 20;
  private static final int WAVE = 1 << 15;
  private final VectorLaw law;
  private final ModelHints hints;
  private final StateIndex index;

  /** What a sample shows of a model's size. The states are more likely too few than too many. */
  public record Size(double states, double movesAState) {
    public String describe() {
      return "about "
          + Wording.number(states, 2)
          + " states or more, whose transitions would take "
          + Footprint.gigabytes(12 * states * movesAState);
    }
  }

  /** Says why the states were not listed. */
  public static final class TooManyStates extends RuntimeException {
    private static final long serialVersionUID = 1;

    private TooManyStates(String message) {
      super(message, null, false, false);
    }
  }

  private Reachability(VectorLaw law) {
    this.law = law;
    this.hints = ModelHints.of(law);
    this.index = new StateIndex(law.start().length);
  }

  /**
   * Returns every reachable state.
   *
   * @param insisted whether the job names a method that needs them
   * @throws TooManyStates beyond what the heap holds, or a fixed limit
   */
  public static StateIndex list(VectorLaw law, boolean insisted) {
    return new Reachability(law).list(insisted);
  }

  public static Size estimate(VectorLaw law) {
    return new Reachability(law).estimate();
  }

  private int sample() {
    return hints.isSlow() ? SLOW_SAMPLE : SAMPLE;
  }

  private StateIndex list(boolean insisted) {
    long fitting =
        Runtime.getRuntime().maxMemory()
            / (Footprint.DRIVER_BYTES_A_STATE + 20 + 10L * index.width());
    long most =
        Math.min(
            fitting,
            !hints.isSlow() ? MOST_STATES : insisted ? MOST_SLOW_STATES : MOST_USUAL_SLOW_STATES);
    String limit =
        "the limit is "
            + Wording.count(most, "state")
            + (most == fitting
                ? " in this heap, which MONRO_MEMORY or --driver-memory raises"
                : "");
    boolean estimated = false;
    index.add(law.start());
    for (int done = 0, waves = 0; done < index.size(); waves++) {
      if (hints.isSlow() && waves > MOST_SLOW_WAVES) {
        throw new TooManyStates(
            "it seems to have no bound, since it goes on to states such as "
                + law.stateName(index.state(index.size() - 1)));
      }
      if (!estimated && index.size() > sample()) {
        Size size = estimate();
        estimated = true;
        if (size.states > most
            || (!insisted && size.states * size.movesAState > MOST_USUAL_MOVES)) {
          throw new TooManyStates(
              "it has " + size.describe() + (size.states > most ? ", and " + limit : ""));
        }
      }
      int first = done;
      done = Math.min(index.size(), first + (estimated ? WAVE : sample() / 50));
      for (StateIndex found :
          Cores.mapRanges(
              done - first,
              hints.isSlow() ? 8 : 512,
              (from, to) -> successors(first + from, first + to))) {
        for (int k = 0; k < found.size(); k++) {
          index.add(found.state(k));
        }
      }
      if (index.size() > most) {
        throw new TooManyStates(
            "it goes on to new states, such as "
                + law.stateName(index.state(index.size() - 1))
                + ", and "
                + limit);
      }
    }
    index.sort();
    return index;
  }

  /** Returns the states, not yet known, to which some known ones lead. */
  private StateIndex successors(int from, int to) {
    StateIndex found = new StateIndex(index.width());
    for (int number = from; number < to; number++) {
      int[] state = index.state(number);
      forEachMove(
          state,
          (probability, next, reward) -> {
            if (index.find(next) < 0) {
              found.add(next);
            }
          });
    }
    return found;
  }

  private void forEachMove(int[] state, VectorLaw.Outcomes each) {
    for (int action : law.actions(state)) {
      law.transitions(
          state.clone(),
          action,
          (probability, next, reward) -> {
            if (next.length != state.length) {
              throw new ReplicationFailure(
                  "state "
                      + law.stateName(state)
                      + " leads to "
                      + law.stateName(next)
                      + ". Give all states the same length.");
            }
            if (probability > 0) {
              each.add(probability, next, reward);
            }
          });
    }
  }

  /**
   * Takes random walks on which every move is as likely as any other, and applies Chao's estimator
   * to the states seen once and twice ("Nonparametric Estimation of the Number of Classes in a
   * Population").
   */
  private Size estimate() {
    boolean known = !Double.isNaN(hints.expectedStates());
    int steps = (known ? SLOW_SAMPLE : sample()) / WALKS;
    long[] moves = new long[WALKS];
    Map<Long, Long> visits =
        Cores.map(
                WALKS,
                walk -> {
                  RandomStream random = StreamAddress.of(walk).open();
                  int[] state = law.start();
                  long[] seen = new long[steps];
                  for (int step = 0; step < steps; step++) {
                    int[] chosen = law.start();
                    int[] count = {0};
                    forEachMove(
                        state,
                        (probability, next, reward) -> {
                          if (random.nextInt(++count[0]) == 0) {
                            System.arraycopy(next, 0, chosen, 0, next.length);
                          }
                        });
                    moves[walk] += count[0];
                    state = chosen;
                    seen[step] = StateIndex.hash(state);
                  }
                  return seen;
                })
            .stream()
            .flatMap(seen -> Arrays.stream(seen).skip(steps / 10).boxed())
            .collect(Collectors.groupingBy(hash -> hash, Collectors.counting()));
    double once = Collections.frequency(visits.values(), 1L);
    double twice = Collections.frequency(visits.values(), 2L);
    return new Size(
        known
            ? hints.expectedStates()
            : Math.max(index.size(), visits.size() + once * (once - 1) / (2 * (twice + 1))),
        (double) Arrays.stream(moves).sum() / WALKS / steps);
  }
}
