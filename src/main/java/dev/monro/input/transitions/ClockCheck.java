package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.TableRow;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.regex.Pattern;

/**
 * What a log's column of times shows of being a clock, where durations would go up and down at
 * random.
 *
 * @param neighbours the rows that follow another of their episode
 * @param ticks those that are 1 later than it
 * @param resets those that are back at 0 or 1
 * @param dated whether there are dates, which no duration is
 */
record ClockCheck(
    long rows,
    long neighbours,
    long rises,
    long falls,
    long ticks,
    long resets,
    double least,
    double most,
    double sum,
    boolean dated)
    implements Serializable {
  /** Fewer could well be chance. */
  private static final int LEAST_RISES = 3;

  /** Seconds since 1970 are above this, and durations are not. */
  private static final double EPOCH = 1e8;

  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d|\\d+/\\d+/\\d|\\d+:\\d\\d");

  static boolean runsLikeAClock(InputTable table, TransitionColumns columns) {
    return table.scan(row -> read(row, columns)).stream()
        .reduce(ClockCheck::plus)
        .orElseThrow()
        .isClock(columns.episode() >= 0);
  }

  private static ClockCheck read(TableRow row, TransitionColumns columns) {
    long neighbours = 0;
    long rises = 0;
    long falls = 0;
    long ticks = 0;
    long resets = 0;
    boolean dated = false;
    DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    double before = Double.NaN;
    String episode = "";
    while (row.next()) {
      if (row.isEmpty(columns.duration())) {
        continue;
      }
      if (DATE.matcher(row.text(columns.duration())).lookingAt()) {
        dated = true;
        continue;
      }
      double time = row.number(columns.duration());
      String own = columns.episode() < 0 ? "" : row.text(columns.episode());
      if (times.getCount() > 0 && own.equals(episode)) {
        neighbours++;
        rises += time > before ? 1 : 0;
        falls += time < before ? 1 : 0;
        ticks += time == before + 1 ? 1 : 0;
        resets += time <= Math.min(before, 1) ? 1 : 0;
      }
      times.accept(time);
      before = time;
      episode = own;
    }
    return new ClockCheck(
        times.getCount(),
        neighbours,
        rises,
        falls,
        ticks,
        resets,
        times.getMin(),
        times.getMax(),
        times.getSum(),
        dated);
  }

  private ClockCheck plus(ClockCheck other) {
    return new ClockCheck(
        rows + other.rows,
        neighbours + other.neighbours,
        rises + other.rises,
        falls + other.falls,
        ticks + other.ticks,
        resets + other.resets,
        Math.min(least, other.least),
        Math.max(most, other.most),
        sum + other.sum,
        dated || other.dated);
  }

  private boolean isClock(boolean episodes) {
    long steady = Math.max(rises, falls);
    boolean oneWay =
        Math.min(rises, falls) == 0
            && 4 * steady >= neighbours
            && steady >= (episodes && ticks == neighbours ? 1 : LEAST_RISES);
    // Of n independent durations, n / 2 rise, with a variance of n / 12.
    boolean mostlyRises =
        rises > 0.75 * neighbours && rises > neighbours / 2.0 + 4 * Math.sqrt(neighbours / 12.0);
    boolean countsSteps = ticks + resets == neighbours && ticks >= LEAST_RISES && most >= least + 2;
    boolean shuffledSteps =
        rows > LEAST_RISES + 1 && most - least + 1 == rows && sum == rows * (least + most) / 2;
    return dated || least > EPOCH || oneWay || mostlyRises || countsSteps || shuffledSteps;
  }
}
