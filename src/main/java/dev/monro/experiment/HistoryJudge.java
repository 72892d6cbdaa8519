package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.OutputMeans;
import dev.monro.optimize.RecordedDays;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.DailySeries;
import dev.monro.stats.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Scores a plan by blocked cross-validation: the days are cut into blocks of consecutive days, and
 * each block is replayed under the plan that the method makes from the others. Checkpoints are
 * scored on the days that they were fitted to.
 */
public final class HistoryJudge implements Judge<SimulationProblem, double[]> {
  private static final long serialVersionUID = 1;
  private static final int BLOCKS = 5;

  /** Replays whose mean is a day's result, where days have noise. */
  private static final int REPLAYS = 8;

  private final SimulationProblem problem;

  public HistoryJudge(SimulationProblem problem) {
    this.problem = problem;
  }

  private RecordedDays model() {
    return (RecordedDays) problem.model();
  }

  @Override
  public SimulationProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return 20;
  }

  @Override
  public Score score(double[] plan, StreamAddress samples) {
    return Score.of(Vectors.mean(model().replay(samples).at(plan, 1)[0]), Double.NaN, Double.NaN);
  }

  /** The resamples are what is spread. */
  @Override
  public Run<SimulationProblem, double[]> start(
      Treatment<SimulationProblem, double[]> treatment, int replication, Host host) {
    return Run.of(problem, treatment, replication, host, Cluster.LOCAL);
  }

  @Override
  public Outcome<double[]> judge(
      Run<SimulationProblem, double[]> run, double[] plan, RowSink rows) {
    StreamAddress samples = run.samples();
    ParameterRows.write(problem, plan, run.search, rows);
    int days = model().days().size();
    int blocks = Math.min(BLOCKS, days);
    SimulationProblem whole = problem;
    List<double[]> plans =
        days == 1
            ? List.of(plan)
            : run.resample(
                blocks,
                (block, method) ->
                    method.apply(
                        whole.on(
                            ((RecordedDays) whole.model())
                                .without(block * days / blocks, (block + 1) * days / blocks))));
    double[][] heldOut = replay(plans, samples);
    double[][] atStart = replay(List.of(problem.start()), samples);
    writeDays(heldOut, atStart, blocks, rows);
    List<ConstraintCheck> checks = checks(plan, heldOut);
    List<OutputMeans> outputs =
        IntStream.range(0, heldOut.length)
            .mapToObj(
                k ->
                    new OutputMeans(
                        model().outputs().get(k),
                        bounded(k, DailySeries.mean(heldOut[k])),
                        bounded(k, DailySeries.mean(atStart[k]))))
            .toList();
    Interval saving =
        Arrays.equals(plan, problem.start())
            ? Interval.exactly(0)
            : DailySeries.mean(Vectors.along(atStart[0], -1, heldOut[0]));
    double error =
        Moments.of(days, heldOut[0]).standardError(0) * DailySeries.errorInflation(heldOut[0]);
    return Outcome.of(
            run,
            plan,
            Score.of(DailySeries.mean(heldOut[0]), error, Double.NaN)
                .and(findings(checks, atStart))
                .and(model().findings(plan)))
        .compared(Vectors.mean(atStart[0]), saving)
        .checked(outputs, checks)
        .asCheckpoint(score(plan, samples).value());
  }

  @Override
  public Score lastCheckpoint(Run<SimulationProblem, double[]> run, Outcome<double[]> outcome) {
    return Score.of(outcome.checkpointScore(), Double.NaN, Double.NaN);
  }

  /** Every output but the cost is a share. */
  private static Interval bounded(int output, Interval mean) {
    return output == 0
        ? mean
        : new Interval(mean.mean(), Math.max(0, mean.low()), Math.min(1, mean.high()));
  }

  /**
   * Returns each output of each day, where the days are cut into as many blocks as there are plans.
   */
  private double[][] replay(List<double[]> plans, StreamAddress samples) {
    int days = model().days().size();
    int replays = model().isNoisy() ? REPLAYS : 1;
    double[][] means = new double[model().outputs().size()][days];
    for (int k = 0; k < replays; k++) {
      RecordedDays.Replay replay = model().replay(samples.child(k));
      for (int block = 0; block < plans.size(); block++) {
        double[][] found = replay.at(plans.get(block), means.length);
        for (int output = 0; output < means.length; output++) {
          for (int day = block * days / plans.size();
              day < (block + 1) * days / plans.size();
              day++) {
            means[output][day] += found[output][day] / replays;
          }
        }
      }
    }
    return means;
  }

  private void writeDays(double[][] heldOut, double[][] atStart, int blocks, RowSink rows) {
    double[] volumes = model().volumes();
    double usual = Vectors.mean(volumes);
    List<String> names = model().days();
    for (int block = 0; block < blocks; block++) {
      for (int day = block * volumes.length / blocks;
          day < (block + 1) * volumes.length / blocks;
          day++) {
        rows.add(
            ResultTable.DAYS,
            day,
            names.get(day),
            block,
            volumes[day],
            heldOut[0][day],
            1 - (1 - heldOut[1][day]) * usual / volumes[day],
            atStart[0][day],
            1 - (1 - atStart[1][day]) * usual / volumes[day]);
      }
    }
  }

  private List<ConstraintCheck> checks(double[] plan, double[][] outputs) {
    int[] named =
        IntStream.concat(
                IntStream.of(0),
                problem.constraints().outputs().stream().mapToInt(model().outputs()::indexOf))
            .toArray();
    return problem
        .constraints()
        .check(
            plan,
            IntStream.range(0, outputs[0].length)
                .mapToObj(day -> Vectors.of(named.length, k -> outputs[named[k]][day]))
                .toList(),
            DailySeries::mean);
  }

  private List<Finding> findings(List<ConstraintCheck> checks, double[][] atStart) {
    List<Finding> findings =
        new ArrayList<>(HistoryFindings.of(model().days(), model().volumes(), checks));
    checks(problem.start(), atStart).stream()
        .filter(check -> check.broken() || !check.constraint().admits(check.quantity().mean()))
        .findFirst()
        .ifPresent(check -> findings.add(check.atStart()));
    return findings;
  }

  @Override
  public void illustrate(Run<SimulationProblem, double[]> run, double[] plan, FigureSink figures) {
    problem.illustration().illustrate(plan, run.samples(), figures);
    run.search.illustrate(figures);
  }
}
