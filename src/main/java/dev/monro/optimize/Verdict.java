package dev.monro.optimize;

import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import dev.monro.stats.PairedSample;
import java.util.Arrays;
import java.util.List;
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
 * @param scored the observations behind the score; see {@link #orStartIfWorse}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Verdict(
    SimulationProblem problem,
    double[] answer,
    List<Observation> atAnswer,
    List<Observation> atStart,
    ValueRange seen,
    List<Observation> scored) {
  private static final int FOLDS = 5;

  public Verdict(
      SimulationProblem problem,
      double[] answer,
      List<Observation> atAnswer,
      List<Observation> atStart,
      ValueRange seen) {
    this(problem, answer, atAnswer, atStart, seen, atAnswer);
  }

  /** Returns the verdict of some of the seeds. */
  public Verdict part(IntPredicate seeds) {
    UnaryOperator<List<Observation>> part =
        all -> IntStream.range(0, all.size()).filter(seeds).mapToObj(all::get).toList();
    return new Verdict(
        problem, answer, part.apply(atAnswer), part.apply(atStart), seen, part.apply(scored));
  }

  public boolean staysAtStart() {
    return hasStart() && Arrays.equals(answer, problem.start());
  }

  public boolean hasStart() {
    return problem.candidates() == null || problem.candidates().hasStart();
  }

  private double[] objectives(List<Observation> observations) {
    return observations.stream()
        .mapToDouble(own -> own.isOk() ? problem.values(own)[0] : Double.NaN)
        .toArray();
  }

  private PairedSample pairs(List<Observation> own) {
    return new PairedSample(objectives(own), objectives(atStart), seen::around);
  }

  /** Returns the score, with an interval that also holds that of the answer's own observations. */
  public Interval score() {
    Interval crossed = pairs(scored).mean();
    Interval own = scored.equals(atAnswer) ? crossed : pairs(atAnswer).mean();
    return new Interval(
        crossed.mean(), Math.min(crossed.low(), own.low()), Math.max(crossed.high(), own.high()));
  }

  public double standardError() {
    return problem.successes(scored).standardError(0);
  }

  public double startScore() {
    return problem.successes(staysAtStart() ? scored : atStart).mean(0);
  }

  /** Returns how much better the answer is than the start, seed by seed. */
  public Interval improvement() {
    return staysAtStart()
        ? Interval.exactly(0)
        : pairs(atAnswer).difference(problem.goal().costSign());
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

  public List<ConstraintCheck> constraintsAtStart() {
    return checks(problem.start(), atStart);
  }

  private List<ConstraintCheck> checks(double[] point, List<Observation> observations) {
    return problem
        .constraints()
        .check(
            point,
            observations.stream().filter(Observation::isOk).map(problem::values).toList(),
            MeanInterval::of);
  }

  /**
   * Returns this with the start as the answer, if the start did as well. The better of two noisy
   * means is too good, so the score is cross-fitted: each fifth of the seeds scores the point that
   * the others would choose. Where the choice is clear, that is the answer every time.
   *
   * @param guaranteed whether the answer has a guarantee, which only a clear defeat overrules
   */
  public Verdict orStartIfWorse(boolean guaranteed, boolean infeasible) {
    if (atStart.isEmpty()) {
      return this;
    }
    List<Boolean> starts =
        IntStream.range(0, FOLDS)
            .mapToObj(fold -> part(k -> k % FOLDS != fold).favoursStart(guaranteed, infeasible))
            .toList();
    List<Observation> crossed =
        IntStream.range(0, atStart.size())
            .mapToObj(k -> (starts.get(k % FOLDS) ? atStart : atAnswer).get(k))
            .toList();
    return favoursStart(guaranteed, infeasible)
        ? new Verdict(problem, problem.start(), atStart, List.of(), seen, crossed)
        : new Verdict(problem, answer, atAnswer, atStart, seen, crossed);
  }

  /**
   * Constraints on means may be worth a worse score, so under them the start must also come as near
   * to meeting each, and takes the place only of an answer that was not shown to meet them.
   */
  private boolean favoursStart(boolean guaranteed, boolean infeasible) {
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
