package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.method.FigureSink;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;

/** Scores parameters: exactly where the model can, and otherwise from fresh samples. */
public final class ParameterScorer implements Scorer<SimulationProblem, double[]> {
  private static final long serialVersionUID = 1;

  private final SimulationProblem problem;
  private final long samples;
  private final long checkpointSamples;
  private final double optimum;

  public ParameterScorer(SimulationProblem problem, ScoringSettings settings) {
    this.problem = problem;
    this.samples = settings.finalSamples();
    // An exact model's final scores cost no samples, so its checkpoints can have them all.
    this.checkpointSamples =
        problem.model() instanceof ExactObjective ? samples : settings.checkpointSamples();
    this.optimum =
        problem.model() instanceof ExactObjective exact
            ? exact.optimum().orElse(Double.NaN)
            : Double.NaN;
  }

  @Override
  public SimulationProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return problem.model() instanceof ExactObjective exact && exact.isQuick() ? 50 : 20;
  }

  @Override
  public Score checkpoint(double[] point, StreamAddress address) {
    return problem.model() instanceof ExactObjective exact && exact.isQuick()
        ? score(point, address)
        : sampled(point, address, checkpointSamples);
  }

  @Override
  public Score score(double[] point, StreamAddress address) {
    return problem.model() instanceof ExactObjective exact
        ? scored(exact.objective(point), 0)
        : sampled(point, address, samples);
  }

  private Score sampled(double[] point, StreamAddress address, long count) {
    Moments moments = problem.observations(point, address, count).whole();
    return scored(moments.mean(0), moments.standardError(0));
  }

  private Score scored(double value, double error) {
    if (!Double.isFinite(value)) {
      throw ReplicationFailure.notFinite("while scoring", value);
    }
    return Score.of(value, error, Score.gap(value, optimum));
  }

  @Override
  public Score conclude(double[] point, StreamAddress address, RowSink rows) {
    Score score = score(point, address);
    for (int i = 0; i < point.length; i++) {
      rows.add(ResultTable.PARAMETERS, i, problem.parameters().get(i).name(), point[i]);
    }
    return score;
  }

  @Override
  public void illustrate(double[] point, StreamAddress address, FigureSink figures) {
    problem.illustration().illustrate(point, address, figures);
  }
}
