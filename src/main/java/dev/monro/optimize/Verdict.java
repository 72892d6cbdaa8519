package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import dev.monro.stats.PairedSample;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * How an answer and the start fared on fresh common random numbers. Observations that failed are
 * left out.
 *
 * @param atAnswer the observations of the answer, one for each seed
 * @param atStart those of the start on the same seeds; none if it is the answer, or may not be
 *     simulated
 * @param seen what the search saw of the objective
 * @param scored the objective on each seed behind the score; see {@link #orStartIfWorse}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Verdict(
    SimulationProblem problem,
    double[] answer,
    List<Observation> atAnswer,
    List<Observation> atStart,
    ValueRange seen,
    double[] scored) {
  private static final int FOLDS = 5;

  public Verdict(
      SimulationProblem problem,
      double[] answer,
      List<Observation> atAnswer,
      List<Observation> atStart,
      ValueRange seen) {
    this(problem, answer, atAnswer, atStart, seen, objectives(problem, answer, atAnswer));
  }

  /** Returns the verdict of some of the seeds. */
  public Verdict part(IntPredicate seeds) {
    UnaryOperator<List<Observation>> part =
        all -> IntStream.range(0, all.size()).filter(seeds).mapToObj(all::get).toList();
    return new Verdict(
        problem,
        answer,
        part.apply(atAnswer),
        part.apply(atStart),
        seen,
        IntStream.range(0, scored.length).filter(seeds).mapToDouble(k -> scored[k]).toArray());
  }

  public boolean staysAtStart() {
    return hasStart() && Arrays.equals(answer, problem.start());
  }

  public boolean hasStart() {
    return problem.candidates() == null || problem.candidates().hasStart();
  }

  /** Returns the readings of the observations that succeeded. */
  public static List<Reading> pool(
      SimulationProblem problem, double[] point, List<Observation> observations) {
    return observations.stream()
        .filter(Observation::isOk)
        .map(own -> new Reading(point, 0, 1, problem.values(point, own)))
        .toList();
  }

  /** Returns a number for each seed whose mean is the objective; NaN for a failure. */
  private static double[] objectives(
      SimulationProblem problem, double[] point, List<Observation> observations) {
    return objectives(problem, 0, point, observations);
  }

  public static double[] objectives(
      SimulationProblem problem, int objective, double[] point, List<Observation> observations) {
    PrimitiveIterator.OfDouble values =
        Arrays.stream(problem.responses().objective(objective, pool(problem, point, observations)))
            .iterator();
    return Vectors.of(
        observations.size(), k -> observations.get(k).isOk() ? values.nextDouble() : Double.NaN);
  }

  private double[] own() {
    return objectives(problem, answer, atAnswer);
  }

  private double[] before() {
    return objectives(problem, problem.start(), atStart);
  }

  private PairedSample pairs(double[] own) {
    return new PairedSample(own, before(), seen::around);
  }

  private static Estimate mean(double[] values) {
    return Estimate.of(Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray());
  }

  /** Returns the score, with an interval that also holds that of the answer's own observations. */
  public Interval score() {
    Interval crossed = pairs(scored).mean();
    Interval own =
        problem.responses().withTails(0, pairs(own()).mean(), pool(problem, answer, atAnswer));
    return new Interval(
        crossed.mean(), Math.min(crossed.low(), own.low()), Math.max(crossed.high(), own.high()));
  }

  /**
   * Returns the improvement behind the cross-fitted score. Unlike the answer's own, it may be added
   * up over many searches.
   */
  public double crossFittedImprovement() {
    double[] start = staysAtStart() ? own() : before();
    return problem.goal().costSign()
        * mean(Vectors.of(Math.min(start.length, scored.length), k -> start[k] - scored[k])).mean();
  }

  public double standardError() {
    return mean(scored).standardError();
  }

  public double startScore() {
    return mean(staysAtStart() ? scored : before()).mean();
  }

  /** Returns how much better the answer is than the start, seed by seed. */
  public Interval improvement() {
    return staysAtStart()
        ? Interval.exactly(0)
        : pairs(own()).difference(problem.goal().costSign());
  }

  public List<OutputMeans> outputs() {
    return atAnswer.stream()
        .filter(Observation::isOk)
        .flatMap(observation -> observation.outputs().keySet().stream())
        .distinct()
        .map(
            name ->
                new OutputMeans(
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

  public List<ConstraintCheck> constraints() {
    return checks(answer, atAnswer);
  }

  public boolean isBroken() {
    return constraints().stream().anyMatch(ConstraintCheck::broken);
  }

  public List<ConstraintCheck> constraintsAtStart() {
    return checks(problem.start(), atStart);
  }

  private List<ConstraintCheck> checks(double[] point, List<Observation> observations) {
    return problem
        .constraints()
        .check(
            point,
            pool(problem, point, observations).stream().map(Reading::values).toList(),
            MeanInterval::of);
  }

  /**
   * Returns this with the start as the answer, if the start did as well. The better of two noisy
   * means is too good, so the score is cross-fitted: each fifth of the seeds scores the point that
   * the others would choose. Where the choice is clear, that is the answer every time. Constraints
   * on means leave the score little say in the choice, so there all seeds choose.
   *
   * @param guaranteed whether the answer has a guarantee, which only a clear defeat overrules
   */
  public Verdict orStartIfWorse(boolean guaranteed, boolean infeasible) {
    if (atStart.isEmpty()) {
      return this;
    }
    List<Boolean> starts =
        IntStream.range(0, FOLDS)
            .mapToObj(
                fold ->
                    part(k -> k % FOLDS != fold || !problem.constraints().onMeans().isEmpty())
                        .favoursStart(guaranteed, infeasible))
            .toList();
    double[] own = own();
    double[] before = before();
    double[] crossed = Vectors.of(before.length, k -> (starts.get(k % FOLDS) ? before : own)[k]);
    return favoursStart(guaranteed, infeasible)
        ? new Verdict(problem, problem.start(), atStart, List.of(), seen, crossed)
        : new Verdict(problem, answer, atAnswer, atStart, seen, crossed);
  }

  /**
   * Constraints on means may be worth a worse score, so under them the start takes the place only
   * of an answer that was not shown to meet them: if it is shown to itself, or comes as near at no
   * more cost.
   */
  private boolean favoursStart(boolean guaranteed, boolean infeasible) {
    if (infeasible
        && constraintsAtStart().stream().allMatch(ConstraintCheck::isShownToHold)
        && !constraints().stream().allMatch(ConstraintCheck::isShownToHold)) {
      return true;
    }
    return (problem.constraints().onMeans().isEmpty() || (infeasible && startIsAsNear()))
        && (guaranteed ? improvement().high() < 0 : improvement().mean() <= 0);
  }

  private boolean startIsAsNear() {
    List<ConstraintCheck> before = constraintsAtStart();
    List<ConstraintCheck> after = constraints();
    return IntStream.range(0, after.size())
        .allMatch(k -> before.get(k).shortfall() <= after.get(k).shortfall());
  }
}
