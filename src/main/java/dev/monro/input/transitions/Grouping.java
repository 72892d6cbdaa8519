package dev.monro.input.transitions;

import dev.monro.control.TransitionLog;
import dev.monro.control.vector.StateIndex;
import dev.monro.input.LabelIndex;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Gives each row of a log its group, so that rows that depend on each other are held out together.
 *
 * @param episodes their keys in order, where they are dealt in turn
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Grouping(Unit unit, long[] episodes, long rows) implements Serializable {
  static final Grouping SCATTERED = new Grouping(Unit.ROW, new long[0], 0);

  /** Fewer give too few groups to measure an error by. */
  private static final int LEAST_EPISODES = 20;

  /** More spread evenly by chance. */
  private static final int MOST_DEALT = 100_000;

  /** What stays together. */
  enum Unit {
    EPISODE,
    BLOCK,
    /** Nothing does: {@link Folds} scatters the rows once they are sorted. */
    ROW
  }

  /**
   * Takes the keys of the episodes, and whether the rows are single steps in the order of events.
   */
  static Grouping of(long episodes, LongStream keys, long rows, boolean ordered) {
    if (episodes < LEAST_EPISODES) {
      return ordered ? new Grouping(Unit.BLOCK, new long[0], rows) : SCATTERED;
    }
    return new Grouping(
        Unit.EPISODE, episodes > MOST_DEALT ? new long[0] : keys.sorted().toArray(), rows);
  }

  /** Returns an episode's key: a hash, so that the order of the keys is as good as random. */
  static long key(String episode) {
    String label = LabelIndex.key(episode);
    int[] letters = new int[label.length()];
    Arrays.setAll(letters, label::charAt);
    return StateIndex.hash(letters);
  }

  /** Takes the key of a row's episode, and how many rows come before it. */
  int group(long episode, long row) {
    return switch (unit) {
      case EPISODE ->
          Math.floorMod(
              episodes.length == 0 ? episode : Arrays.binarySearch(episodes, episode),
              TransitionLog.GROUPS);
      case BLOCK -> (int) (row * TransitionLog.GROUPS / rows);
      case ROW -> 0;
    };
  }
}
