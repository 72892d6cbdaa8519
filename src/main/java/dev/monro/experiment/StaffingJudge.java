package dev.monro.experiment;

import dev.monro.math.Scalars;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.Coverage;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.OutputMeans;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.optimize.staffing.CheapestRoster;
import dev.monro.optimize.staffing.Measure;
import dev.monro.optimize.staffing.Targets;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.settings.Wording;
import dev.monro.stats.DailySeries;
import dev.monro.stats.Interval;
import dev.monro.stats.Ratio;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Judges a roster for calls. Its wages are known; its service on the days to come is not.
 *
 * <p>The roster is replayed on fresh calls, but on the days that chose it, which flatters it. So
 * the days are cut into blocks, and the method makes a roster without each. What those rosters lose
 * on the days that they did not see is taken off (Burman, "A Comparative Study of Ordinary
 * Cross-Validation, v-Fold Cross-Validation and the Repeated Learning-Testing Methods").
 */
public final class StaffingJudge implements Judge<SimulationProblem, double[]> {
  private static final long serialVersionUID = 1;
  private static final int BLOCKS = 5;
  private static final double USUAL_LEVEL = 0.8;

  private final SimulationProblem problem;

  /** Today's roster, or else the Erlang C plan. */
  private final double[] baseline;

  public StaffingJudge(SimulationProblem problem) {
    StaffedDays model = (StaffedDays) problem.model();
    this.problem = problem;
    this.baseline =
        model.hasCurrent()
            ? problem.start()
            : CheapestRoster.covering(
                problem,
                model.erlangC(
                    Targets.of(problem)
                        .level()
                        .map(level -> level.constraint().limit())
                        .orElse(USUAL_LEVEL)));
  }

  private StaffedDays model() {
    return (StaffedDays) problem.model();
  }

  @Override
  public SimulationProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return 0;
  }

  @Override
  public Score score(double[] plan, StreamAddress samples) {
    return Score.of(model().coverage().wages(plan), 0, Double.NaN);
  }

  /** The replays of a plan, and of the plans that were each made without a block of days. */
  private record Evidence(Coverage coverage, List<DayTally> own, List<List<DayTally>> others) {
    int block(int day) {
      return ((day + 1) * others.size() - 1) / own.size();
    }

    List<DayTally> heldOut() {
      return others.isEmpty()
          ? own
          : IntStream.range(0, own.size())
              .mapToObj(day -> others.get(block(day)).get(day))
              .toList();
    }

    Interval estimate(Measure measure, int hour) {
      double held = measure.of(heldOut(), coverage, hour).value();
      double optimism =
          held
              - others.stream()
                  .mapToDouble(days -> measure.of(days, coverage, hour).value())
                  .average()
                  .orElse(held);
      Interval ratio = DailySeries.mean(measure.of(own, coverage, hour).linearized());
      DoubleUnaryOperator shown =
          value ->
              measure.flip(
                  Scalars.clamp(
                      value + optimism, 0, measure == Measure.WAIT ? Double.POSITIVE_INFINITY : 1));
      double one = shown.applyAsDouble(ratio.low());
      double other = shown.applyAsDouble(ratio.high());
      return new Interval(
          shown.applyAsDouble(ratio.mean()), Math.min(one, other), Math.max(one, other));
    }

    /**
     * The worst hour is no better than any hour, so each end of its interval is the least of
     * theirs.
     */
    Interval estimate(Measure measure) {
      return Arrays.stream(measure.hours(own, coverage))
          .mapToObj(hour -> estimate(measure, hour))
          .reduce(
              (a, b) ->
                  new Interval(
                      Math.min(a.mean(), b.mean()),
                      Math.min(a.low(), b.low()),
                      Math.min(a.high(), b.high())))
          .orElse(Interval.NONE);
    }
  }

  @Override
  public Outcome<double[]> judge(
      Run<SimulationProblem, double[]> run, double[] plan, RowSink rows) {
    ParameterRows.write(problem, plan, run.search, rows);
    int days = model().days().size();
    int blocks = days == 1 || run.iteration() == 0 ? 0 : Math.min(BLOCKS, days);
    SimulationProblem whole = problem;
    List<double[]> plans = new ArrayList<>(List.of(plan, baseline));
    plans.addAll(
        run.resample(
            blocks,
            (block, method) ->
                method.apply(
                    whole.on(
                        ((StaffedDays) whole.model())
                            .without(block * days / blocks, (block + 1) * days / blocks)))));
    List<List<DayTally>> replays;
    try (StaffedDays.Replay replay = model().replay(run.context.cluster(), run.samples())) {
      replays = replay.at(plans);
    }
    Coverage coverage = model().coverage();
    Evidence own = new Evidence(coverage, replays.get(0), replays.subList(2, replays.size()));
    Evidence other = new Evidence(coverage, replays.get(1), List.of());
    write(own, other, plans, rows);

    List<OutputMeans> outputs =
        new ArrayList<>(
            List.of(
                new OutputMeans(
                    "wages",
                    Interval.exactly(coverage.wages(plan)),
                    Interval.exactly(coverage.wages(baseline)))));
    Arrays.stream(Measure.values())
        .forEach(
            measure ->
                outputs.add(
                    new OutputMeans(
                        measure.output(), own.estimate(measure), other.estimate(measure))));
    outputs.add(
        new OutputMeans(
            Measure.PEOPLE,
            Interval.exactly(Arrays.stream(plan).sum()),
            Interval.exactly(Arrays.stream(baseline).sum())));
    List<ConstraintCheck> checks = checks(plan, own);
    List<Finding> findings = new ArrayList<>(model().findings(plan));
    findings.addAll(HistoryFindings.of(model().days(), model().volumes(), checks));
    unfairness(other).ifPresent(findings::add);
    return Outcome.of(run, plan, score(plan, run.samples()).and(findings))
        .compared(
            coverage.wages(baseline),
            Interval.exactly(coverage.wages(baseline) - coverage.wages(plan)))
        .checked(outputs, checks);
  }

  private List<ConstraintCheck> checks(double[] plan, Evidence evidence) {
    Targets targets = Targets.of(problem);
    double[] values = targets.values(plan);
    return problem.constraints().all().stream()
        .map(
            constraint ->
                targets.service().stream()
                    .filter(target -> target.constraint().equals(constraint))
                    .findFirst()
                    .map(target -> evidence.estimate(target.measure()))
                    .map(
                        found ->
                            new ConstraintCheck(
                                constraint,
                                found,
                                !constraint.admits(found.low())
                                    && !constraint.admits(found.high())
                                    && found.low() <= found.high()))
                    .orElseGet(
                        () ->
                            new ConstraintCheck(
                                constraint,
                                Interval.exactly(constraint.quantity(values)),
                                !constraint.holds(values))))
        .toList();
  }

  /** Returns what the baseline lacks, if its wages are no fair measure. */
  private Optional<Finding> unfairness(Evidence evidence) {
    int[] onDuty = model().coverage().onDuty(baseline);
    int[] least = model().leastOnDuty();
    return checks(baseline, evidence).stream()
        .filter(check -> check.broken() || !check.constraint().admits(check.quantity().mean()))
        .map(check -> Wording.quote(check.constraint().text()))
        .findFirst()
        .or(
            () ->
                Optional.of("min-on-duty")
                    .filter(
                        any ->
                            IntStream.range(0, least.length)
                                .anyMatch(cell -> onDuty[cell] < least[cell])))
        .or(
            () ->
                Optional.of("max-shifts")
                    .filter(
                        any ->
                            Arrays.stream(baseline).filter(people -> people > 0).count()
                                > model().mostShifts()))
        .map(
            limit ->
                Finding.Kind.BROKEN_START.saying(
                    (model().hasCurrent() ? "Today's roster" : "The Erlang C plan")
                        + " breaks "
                        + limit
                        + ", so its wages are no fair measure."));
  }

  private void write(Evidence own, Evidence other, List<double[]> plans, RowSink rows) {
    Coverage coverage = own.coverage;
    Ratio late = Measure.SERVICE_LEVEL.of(own.heldOut(), coverage, Measure.ALL_DAY);
    Ratio before = Measure.SERVICE_LEVEL.of(other.own, coverage, Measure.ALL_DAY);
    List<String> names = model().days();
    double[] volumes = model().volumes();
    for (int day = 0; day < volumes.length; day++) {
      boolean held = !own.others.isEmpty();
      rows.add(
          ResultTable.DAYS,
          day,
          names.get(day),
          held ? own.block(day) : null,
          volumes[day],
          coverage.wages(plans.get(held ? 2 + own.block(day) : 0)),
          1 - late.above()[day] / late.below()[day],
          coverage.wages(baseline),
          1 - before.above()[day] / before.below()[day]);
    }
    for (int hour : Measure.WORST_HOUR.hours(own.own, coverage)) {
      Interval level = own.estimate(Measure.WORST_HOUR, hour);
      rows.add(
          ResultTable.HOURS,
          hour,
          Measure.WORST_HOUR.of(own.own, coverage, hour).total() / volumes.length,
          level.mean(),
          level.low(),
          level.high(),
          other.estimate(Measure.WORST_HOUR, hour).mean());
    }
  }

  @Override
  public void illustrate(Run<SimulationProblem, double[]> run, double[] plan, FigureSink figures) {
    problem.illustration().illustrate(plan, run.samples(), figures);
    run.search.illustrate(figures);
  }
}
