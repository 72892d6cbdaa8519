package dev.monro.api;

import dev.monro.experiment.BudgetedRun;
import dev.monro.experiment.Outcome;
import dev.monro.experiment.Score;
import dev.monro.method.Finding;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The best point found, and how it fared beside the start on observations that played no part in
 * finding it.
 */
public final class Optimum {
  private final double[] point;
  private final Score score;
  private final Interval improvement;
  private final Map<String, Double> outputs = new LinkedHashMap<>();
  private final long observations;
  private final long failures;
  private final boolean feasible;
  private final List<String> warnings;

  Optimum(Outcome<double[]> outcome, BudgetedRun run) {
    this.point = outcome.answer();
    this.score = outcome.score();
    this.improvement = outcome.improvement();
    this.observations = run.observations();
    this.failures = run.failures();
    this.feasible =
        outcome.status() != Outcome.Status.INFEASIBLE
            && outcome.status() != Outcome.Status.FAILED
            && !Finding.Kind.UNPROVEN.isAmong(outcome.findings());
    this.warnings = outcome.findings().stream().map(Finding::text).toList();
    outcome.outputs().forEach(output -> outputs.put(output.name(), output.atAnswer().mean()));
  }

  /**
   * Returns the parameters' values, in the order in which they were given; for a choice, its
   * position.
   */
  public double[] point() {
    return point.clone();
  }

  public double value() {
    return score.value();
  }

  public double standardError() {
    return score.error();
  }

  /** Returns where the value's 95% interval begins. */
  public double valueLow() {
    return score.low();
  }

  public double valueHigh() {
    return score.high();
  }

  /**
   * Returns how much better the point is than the start; positive is better. NaN if the start
   * cannot be simulated.
   */
  public double improvement() {
    return improvement.mean();
  }

  /**
   * Returns where the improvement's 95% interval begins. Unless it is above 0, no improvement was
   * shown.
   */
  public double improvementLow() {
    return improvement.low();
  }

  public double improvementHigh() {
    return improvement.high();
  }

  /** Returns the mean of each output at the point. */
  public Map<String, Double> outputs() {
    return Collections.unmodifiableMap(outputs);
  }

  /**
   * Returns whether the point meets the constraints with the stated confidence. If not, it is the
   * nearest that was found.
   */
  public boolean isFeasible() {
    return feasible;
  }

  /** Returns how much of the budget was spent. */
  public long observations() {
    return observations;
  }

  /** Returns how many of the observations failed. */
  public long failures() {
    return failures;
  }

  /** Returns the reasons to doubt the answer, in words. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return Wording.number(score.value(), 6)
        + " (standard error "
        + Wording.number(score.error(), 2)
        + ") at "
        + Arrays.stream(point).mapToObj(x -> Wording.number(x, 6)).toList()
        + ", from "
        + Wording.count(observations, "observation")
        + (improvement.low() > 0
            ? "; better than the start by "
                + Wording.number(improvement.low(), 4)
                + " to "
                + Wording.number(improvement.high(), 4)
            : "")
        + warnings.stream().map(warning -> "\n" + warning).collect(Collectors.joining());
  }
}
