package dev.monro.control;

import dev.monro.model.DecisionProcess;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.io.Serializable;

/**
 * About how much memory solving a model takes, from a sample of its pairs.
 *
 * @param moves those of a mean pair
 * @param heap the bytes that the planning JVM has
 */
public record Footprint(long states, long pairs, double moves, boolean longRun, long heap)
    implements Serializable {
  private static final int SAMPLED_STATES = 200;
  private static final int SMALL = 20_000;

  /** A law takes a column and a probability for each move. */
  private static final int BYTES_A_MOVE = 12;

  /**
   * What the driver of a solve in blocks holds for a state: a few copies of its value and its
   * action.
   */
  public static final int DRIVER_BYTES_A_STATE = 80;

  static Footprint of(DecisionProcess model, long pairs, Criterion criterion) {
    long[] counts = {0, 0};
    if (model.states() > SMALL && model instanceof TransitionLaw law) {
      RandomStream random = StreamAddress.of(0).open();
      try {
        for (int k = 0; k < SAMPLED_STATES; k++) {
          int state = random.nextInt(model.states());
          if (model.actions(state) > 0) {
            counts[0]++;
            law.moves(
                state, random.nextInt(model.actions(state)), (move, probability) -> counts[1]++);
          }
        }
      } catch (
          RuntimeException
              reportedLater) { // Whoever lists the law meets the same fault, and records it.
      }
    }
    return new Footprint(
        model.states(),
        pairs,
        Math.max(1, (double) counts[1] / (double) Math.max(1, counts[0])),
        criterion.isLongRun(),
        Runtime.getRuntime().maxMemory());
  }

  public double bytesAPair() {
    return BYTES_A_MOVE * moves + (longRun ? 44 : 12);
  }

  public double lawBytes() {
    return (double) pairs * bytesAPair();
  }

  /**
   * Returns what a solve in one JVM needs besides the law, which it can list again: some vectors,
   * and a few copies of one policy's chain.
   */
  public double workingBytes() {
    return (double) states
            * (longRun ? 250 + 4 * BYTES_A_MOVE * moves : 100 + 2 * BYTES_A_MOVE * moves)
        + 8.0 * (double) pairs;
  }

  /** The other third of the heap holds the law. */
  public boolean fitsOneHeap() {
    return workingBytes() <= 2.0 / 3 * (double) heap;
  }

  public boolean fitsTheDriver() {
    return (double) states * DRIVER_BYTES_A_STATE <= (double) heap;
  }

  public static String gigabytes(double bytes) {
    return bytes < 1e9
        ? Wording.number(Math.ceil(bytes / 1e6), 2) + " MB"
        : Wording.number(bytes / 1e9, 2) + " GB";
  }
}
