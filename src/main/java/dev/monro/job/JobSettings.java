package dev.monro.job;

import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The top-level keys of a job file. */
public record JobSettings(
    @Setting(value = "1", doc = "The root of all random numbers.") long seed,
    @Setting(
            value = Setting.AUTO,
            min = RunBudget.LEAST,
            max = 1e12,
            doc =
                "All the observations of a scenario, scoring included; its methods and replications"
                    + " share them evenly.")
        @Nullable Long budget,
    @Setting(
            value = Setting.AUTO,
            doc = "End within this time, such as 90s, 30m or 2h, with the best so far.")
        @Nullable String timeLimit,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 100_000,
            doc =
                "How many observations a search may keep in flight. The answer depends on it, and"
                    + " never on the cores.")
        @Nullable Integer concurrency,
    @Setting(
            value = Setting.AUTO,
            doc =
                "An earlier result, or a table of points and outputs, for the search to learn"
                    + " from.")
        @Nullable String warmStart,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Whether a job with a budget or a time limit stores each observation: yes for your"
                    + " own simulator, up to a million a search.")
        @Nullable Boolean keepObservations,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = StoppingRule.MOST_REPLICATIONS,
            doc =
                "Independent runs of each method: 10, or 1 under a budget or a time limit, or of a"
                    + " method that draws no samples.")
        @Nullable Integer replications,
    @Setting(
            value = "auto",
            doc = "What Spark spreads over its cores. It never changes the results.")
        @Nullable Parallelism parallelism,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 100_000,
            doc = "Tasks for each method's replications, or for each iteration's samples.")
        @Nullable Integer partitions,
    @Setting(
            value = Setting.AUTO,
            min = 2,
            max = 1e9,
            doc =
                "Fresh observations behind a final score that is not exact: 1,000. A checkpoint"
                    + " gets a tenth. Under a budget, a twentieth of that.")
        @Nullable Long scoringSamples) {

  private static final Pattern DURATION =
      Pattern.compile(
          "(?i)\\G\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?)(?![a-z])\\s*");

  public JobSettings {
    if (timeLimit != null && !(seconds(timeLimit) > 0)) {
      throw BadInputException.about(
          "time-limit",
          "is "
              + Wording.quote(timeLimit)
              + ". Write a time with its unit, such as 90s, 30m, 2h or \"1h 30m\".");
    }
  }

  private static double seconds(String text) {
    double seconds = 0;
    int end = 0;
    for (Matcher part = DURATION.matcher(text); part.find(); end = part.end()) {
      seconds +=
          Double.parseDouble(part.group(1))
              * List.of(1, 60, 3600, 86_400)
                  .get("smhd".indexOf(Character.toLowerCase(part.group(2).charAt(0))));
    }
    return end == text.length() ? seconds : Double.NaN;
  }

  /** Returns the time limit; infinite if there is none. */
  public double seconds() {
    return timeLimit == null ? Double.POSITIVE_INFINITY : seconds(timeLimit);
  }

  /**
   * Returns whether the job seeks one decision within what it may spend, and does not compare
   * methods at leisure.
   */
  public boolean isBudgeted() {
    return budget != null || timeLimit != null;
  }

  /** The levels at which work can be spread. */
  public enum Parallelism {
    REPLICATIONS,
    SAMPLES
  }
}
