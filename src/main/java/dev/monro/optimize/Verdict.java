package dev.monro.optimize;

import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import dev.monro.stats.PairedSample;
import java.util.Arrays;
import java.util.List;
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

  public boolean hasStart() {
    return problem.candidates() == null || problem.candidates().hasStart();
  }

  private double[] objectives(List<Observation> observations) {
    return observations.stream()
        .mapToDouble(own -> own.isOk() ? problem.values(own)[0] : Double.NaN)
        .toArray();
  }

  private PairedSample pairs() {
    return new PairedSample(objectives(atAnswer), objectives(atStart), seen::around);
  }

  public Interval score() {
    return pairs().mean();
  }

  public double standardError() {
    return problem.successes(atAnswer).standardError(0);
  }

  public double startScore() {
    return problem.successes(staysAtStart() ? atAnswer : atStart).mean(0);
  }

  /** Returns how much better the answer is than the start, seed by seed. */
  public Interval improvement() {
    return staysAtStart() ? Interval.exactly(0) : pairs().difference(problem.goal().costSign());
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
    List<ConstraintCheck> before = constraintsAtStart();
    List<ConstraintCheck> after = constraints();
    return IntStream.range(0, after.size())
        .allMatch(k -> before.get(k).shortfall() <= after.get(k).shortfall());
  }
}
