package dev.monro.optimize;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How an answer and the start fared on fresh common random numbers. Observations that failed are
 * left out.
 *
 * @param atAnswer the observations of the answer, one for each seed
 * @param atStart those of the start on the same seeds; none if it is the answer, or may not be
 *     simulated
 * @param seen what the search saw of the objective
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Verdict(
    SimulationProblem problem,
    double[] answer,
    List<Observation> atAnswer,
    List<Observation> atStart,
    ValueRange seen) {
  public static final String NO_IMPROVEMENT = "No improvement over the start was shown";

  public static final String BROKEN_START = "The start breaks ";

  private static final int FEW_SEEDS = 10;
  private static final double ROUNDING = 1e-9;

  /** An output's mean at the answer and at the start. */
  public record Output(String name, Interval atAnswer, Interval atStart) {}

  /** A constraint's quantity at a point, and whether the observations show it to be broken. */
  public record Check(Constraint constraint, Interval quantity, boolean broken) {
    /** Returns how far the mean is on the wrong side of the limit. */
    double shortfall() {
      return !constraint.isEquality() && constraint.admits(quantity.mean())
          ? 0
          : Math.abs(quantity.mean() - constraint.limit());
    }
  }

  /** Returns the verdict of some of the seeds. */
  public Verdict part(int from, int to) {
    return new Verdict(
        problem,
        answer,
        atAnswer.stream().limit(to).skip(from).toList(),
        atStart.stream().limit(to).skip(from).toList(),
        seen);
  }

  public boolean staysAtStart() {
    return hasStart() && Arrays.equals(answer, problem.start());
  }

  private boolean hasStart() {
    return problem.candidates() == null || problem.candidates().hasStart();
  }

  private double[] objectives(List<Observation> observations) {
    return observations.stream().filter(Observation::isOk).mapToDouble(this::objective).toArray();
  }

  private double objective(Observation observation) {
    return problem.values(observation)[0];
  }

  public Interval score() {
    double[] values = objectives(atAnswer);
    double[] extremes = extremes(values);
    return extremes.length == 0
        ? MeanInterval.of(values)
        : MeanInterval.of(values, extremes[0], extremes[1]);
  }

  /**
   * Returns the extremes to allow for in a sample of only one or two values; none for any other. A
   * sample that never varies may have missed a rare loss, as large as those seen elsewhere.
   */
  private double[] extremes(double[] values) {
    double[] distinct = Arrays.stream(values).distinct().limit(3).sorted().toArray();
    return distinct.length == 2 && values.length > 2
        ? distinct
        : distinct.length == 1
            ? new double[] {
              Math.max(seen.least(), values[0] - seen.widest()),
              Math.min(seen.greatest(), values[0] + seen.widest())
            }
            : new double[0];
  }

  public double standardError() {
    double[] values = objectives(atAnswer);
    return Moments.of(values.length, values).standardError(0);
  }

  public double startScore() {
    double[] values = objectives(staysAtStart() ? atAnswer : atStart);
    return Moments.of(values.length, values).mean(0);
  }

  /** Returns how much better the answer is than the start, seed by seed. */
  public Interval improvement() {
    if (staysAtStart()) {
      return Interval.exactly(0);
    }
    double sign = problem.goal().costSign();
    double[] gains =
        IntStream.range(0, Math.min(atAnswer.size(), atStart.size()))
            .filter(k -> atAnswer.get(k).isOk() && atStart.get(k).isOk())
            .mapToDouble(k -> sign * (objective(atStart.get(k)) - objective(atAnswer.get(k))))
            .toArray();
    double[] own = extremes(objectives(atAnswer));
    double[] other = extremes(objectives(atStart));
    if (own.length == 0 || other.length == 0) {
      if (!seldomPart(gains)) {
        return MeanInterval.of(gains);
      }
      own = own.length == 0 ? range(atAnswer) : own;
      other = other.length == 0 ? range(atStart) : other;
    }
    double one = sign * (other[0] - own[1]);
    double another = sign * (other[1] - own[0]);
    return MeanInterval.of(gains, Math.min(one, another), Math.max(one, another));
  }

  /**
   * Returns whether the gain is the same on all but a few seeds. The two points may then differ by
   * a rare event that these seeds missed, as an insurance does from none.
   */
  private boolean seldomPart(double[] gains) {
    if (gains.length < 2) {
      return false;
    }
    double usual = new Sample(Arrays.stream(gains)).quantile(0.5);
    double rounding = ROUNDING * (Math.abs(usual) + Vectors.largestMagnitude(objectives(atStart)));
    long parted = Arrays.stream(gains).filter(gain -> Math.abs(gain - usual) > rounding).count();
    return parted < FEW_SEEDS && 2 * parted < gains.length;
  }

  private double[] range(List<Observation> observations) {
    DoubleSummaryStatistics values = Arrays.stream(objectives(observations)).summaryStatistics();
    return new double[] {values.getMin(), values.getMax()};
  }

  public boolean showsImprovement() {
    return improvement().low() > 0;
  }

  public List<Output> outputs() {
    return atAnswer.stream()
        .filter(Observation::isOk)
        .flatMap(observation -> observation.outputs().keySet().stream())
        .distinct()
        .map(
            name ->
                new Output(
                    name,
                    output(atAnswer, name),
                    output(staysAtStart() ? atAnswer : atStart, name)))
        .toList();
  }

  private static Interval output(List<Observation> observations, String name) {
    return MeanInterval.of(
        observations.stream()
            .filter(Observation::isOk)
            .mapToDouble(observation -> observation.output(name))
            .filter(Double::isFinite)
            .toArray());
  }

  public List<Check> constraints() {
    return checks(answer, atAnswer);
  }

  private List<Check> checks(double[] point, List<Observation> observations) {
    return problem
        .constraints()
        .check(
            point,
            observations.stream().filter(Observation::isOk).map(problem::values).toList(),
            MeanInterval::of);
  }

  /**
   * Returns this with the start as the answer, if the start did as well. Constraints on means may
   * be worth a worse score, so under them the start must also come as near to meeting each, and
   * takes the place only of an answer that was not shown to meet them.
   *
   * @param guaranteed whether the answer has a guarantee, which only a clear defeat overrules
   */
  public Verdict orStartIfWorse(boolean guaranteed, boolean infeasible) {
    boolean worse =
        guaranteed ? improvement().high() < 0 : !staysAtStart() && improvement().mean() <= 0;
    return worse && (problem.constraints().onMeans().isEmpty() || (infeasible && startIsAsNear()))
        ? new Verdict(problem, problem.start(), atStart, List.of(), seen)
        : this;
  }

  private boolean startIsAsNear() {
    List<Check> before = checks(problem.start(), atStart);
    List<Check> after = constraints();
    return IntStream.range(0, after.size())
        .allMatch(k -> before.get(k).shortfall() <= after.get(k).shortfall());
  }

  /** Returns what the user must not miss, a sentence or two each. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    Optional<Check> brokenAtStart =
        checks(problem.start(), atStart).stream()
            .filter(check -> check.broken() && hasStart())
            .findFirst();
    if (staysAtStart()) {
      warnings.add(NO_IMPROVEMENT + ": the search never left its start, or found nothing better.");
    } else if (brokenAtStart.isPresent()) {
      warnings.add(describeBrokenStart(brokenAtStart.get().constraint()));
    } else if (hasStart() && !showsImprovement()) {
      warnings.add(
          !atStart.isEmpty() && atStart.stream().noneMatch(Observation::isOk)
              ? "The simulator fails at the start, so there is nothing to compare with."
              : NO_IMPROVEMENT
                  + ". "
                  + (problem.constraints().onMeans().isEmpty()
                      ? "Keep the start,"
                      : "Keep the start if it meets the constraints,")
                  + " or raise the budget.");
    }
    long failed = atAnswer.stream().filter(observation -> !observation.isOk()).count();
    if (failed > 0) {
      warnings.add(describeFailures(failed, atAnswer.size()));
    }
    constraints().stream()
        .filter(Check::broken)
        .forEach(
            check ->
                warnings.add(
                    "Fresh observations show that the answer breaks "
                        + Wording.quote(check.constraint().text())
                        + "."));
    return warnings;
  }

  /** Returns the warning for a score that leaves out some observations. */
  public static String describeFailures(long failed, long all) {
    return failed
        + " of "
        + Wording.count(all, "observation")
        + " failed at the answer. Its score leaves them out, and is biased if failures are the bad"
        + " cases.";
  }

  public static String describeBrokenStart(Constraint constraint) {
    return BROKEN_START + Wording.quote(constraint.text()) + ", so its score is no fair measure.";
  }
}
