package dev.monro.experiment;

import dev.monro.method.FigureSink;
import dev.monro.method.Problem;
import dev.monro.method.Search;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.Verdict;
import dev.monro.optimize.select.Selection;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.RowBatch;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The rows of a search under a budget. */
public final class SearchRows {

  private SearchRows() {}

  /** Runs one replication. Only a simulator that always fails, or bad input, is thrown. */
  public static RowBatch run(
      SimulationProblem problem,
      Treatment<SimulationProblem, double[]> treatment,
      int replication,
      SearchHost host) {
    long begun = System.nanoTime();
    RowBatch.Builder builder = new RowBatch.Builder();
    RowSink rows = builder.rowsOf(replication);
    BudgetedSearch.Ending ending = new BudgetedSearch(problem, treatment, host).run(replication);
    double seconds = (System.nanoTime() - begun) / 1e9;
    Verdict verdict = ending.verdict();
    Score score = score(verdict);
    long iterations =
        ending.steps().isEmpty() ? 0 : ending.steps().get(ending.steps().size() - 1).iteration();
    ending.steps().stream()
        .filter(step -> step.iteration() < iterations)
        .forEach(
            step -> rows.add(ResultTable.TRACE, step.iteration(), step.spent(), step.estimate()));
    rows.add(
        ResultTable.TRACE,
        iterations,
        ending.spent(),
        ending.search().estimate(),
        score.value(),
        score.error(),
        score.gap());
    ending.gains().forEach((name, gain) -> rows.add(ResultTable.GAINS, name, gain));
    boolean scored = Double.isFinite(score.value());
    Interval gain = improvement(verdict);
    // An exact model shows an improvement that the samples may not.
    String message =
        !scored && verdict.atAnswer().isEmpty()
            ? "The time or the budget ran out before the answer could be scored. Raise it."
            : ending.warnings().stream()
                .filter(warning -> !(gain.low() > 0 && warning.startsWith(Verdict.NO_IMPROVEMENT)))
                .collect(Collectors.joining("\n"));
    rows.add(
        ResultTable.FINALS,
        !scored
            ? "failed"
            : ending.isInfeasible()
                ? "infeasible"
                : ending.search().fellShort() ? "unconverged" : "ok",
        score.value(),
        score.error(),
        score.gap(),
        iterations,
        ending.spent(),
        seconds,
        Replication.cell(message),
        null,
        null,
        null,
        score.low(),
        score.high(),
        gain.mean(),
        gain.low(),
        gain.high());
    writeParameters(problem, verdict.answer(), rows);
    writeCandidates(problem, ending.search(), rows);
    writeChecks(verdict, ending.search().bindingConstraints(), rows);
    double cost = scored ? recommend(ending, treatment, rows) : Double.POSITIVE_INFINITY;
    return builder.build(treatment.index(), replication, 1, cost, seconds);
  }

  private static Score score(Verdict verdict) {
    if (verdict.problem().model() instanceof ExactObjective exact) {
      double value = exact.objective(verdict.answer());
      return Score.of(value, 0, Score.gap(value, exact.optimum().orElse(Double.NaN)));
    }
    return Score.of(verdict.score(), verdict.standardError(), Double.NaN);
  }

  private static double startScore(Verdict verdict) {
    return verdict.problem().model() instanceof ExactObjective exact
        ? exact.objective(verdict.problem().start())
        : verdict.startScore();
  }

  private static Interval improvement(Verdict verdict) {
    return verdict.problem().model() instanceof ExactObjective
        ? Interval.exactly(
            verdict.problem().goal().costSign() * (startScore(verdict) - score(verdict).value()))
        : verdict.improvement();
  }

  /**
   * Of several replications, the first half of the verdict's seeds picks one and the second half
   * scores it, so that its luck does not flatter it.
   */
  private static double recommend(
      BudgetedSearch.Ending ending,
      Treatment<SimulationProblem, double[]> treatment,
      RowSink rows) {
    Verdict whole = ending.verdict();
    int cut = whole.atAnswer().size() / (whole.atStart().isEmpty() ? 4 : 2);
    boolean ranked = treatment.replications() > 1 && cut > 1;
    Verdict unpicked = ranked ? whole.part(cut, Integer.MAX_VALUE) : whole;
    double sign = whole.problem().goal().costSign();
    double sampled = sign * score(ranked ? whole.part(0, cut) : whole).value();
    double cost = ending.isInfeasible() || Double.isNaN(sampled) ? Result.INFEASIBLE_COST : sampled;
    Score score = score(unpicked);
    Interval gain = improvement(unpicked);
    rows.add(
        ResultTable.RECOMMENDED,
        score.value(),
        score.error(),
        startScore(unpicked),
        sign * cost,
        score.low(),
        score.high(),
        gain.mean(),
        gain.low(),
        gain.high());
    FigureSink figures = ReplicationChunk.figures(rows);
    whole.problem().illustration().illustrate(whole.answer(), treatment.selection(), figures);
    if (!whole.staysAtStart()) {
      ending.search().illustrate(figures);
    }
    return cost;
  }

  static void writeParameters(SimulationProblem problem, double[] point, RowSink rows) {
    for (int i = 0; i < point.length; i++) {
      rows.add(
          ResultTable.PARAMETERS,
          i,
          problem.parameters().get(i).name(),
          point[i],
          problem.label(i, point));
    }
  }

  static void writeChecks(Verdict verdict, Set<Integer> binding, RowSink rows) {
    writeChecks(verdict.outputs(), verdict.constraints(), binding, rows);
  }

  static void writeChecks(
      List<Verdict.Output> outputs,
      List<Verdict.Check> checks,
      Set<Integer> binding,
      RowSink rows) {
    for (Verdict.Output output : outputs) {
      rows.add(
          ResultTable.OUTPUTS,
          output.name(),
          output.atAnswer().mean(),
          output.atAnswer().low(),
          output.atAnswer().high(),
          output.atStart().mean(),
          output.atStart().low(),
          output.atStart().high());
    }

    for (int k = 0; k < checks.size(); k++) {
      Verdict.Check check = checks.get(k);
      Interval quantity = check.quantity();
      double limit = check.constraint().limit();
      double rounding = 1e-6 * Math.abs(limit) + 1e-12;
      boolean binds =
          binding.contains(k)
              || (quantity.low() <= limit + rounding && limit - rounding <= quantity.high());
      rows.add(
          ResultTable.CONSTRAINTS,
          check.constraint().text(),
          quantity.mean(),
          quantity.low(),
          quantity.high(),
          limit,
          check.broken() ? "broken" : binds ? "binding" : "slack");
    }
  }

  /** Writes each candidate's row, if the search was a selection. */
  static void writeCandidates(Problem problem, Search<?> search, RowSink rows) {
    if (search instanceof Selection selection) {
      selection.forEachCandidate(
          (point, row) ->
              rows.add(
                  ResultTable.CANDIDATES,
                  row.number(),
                  ObservationRows.point((SimulationProblem) problem, point),
                  row.state(),
                  row.observations(),
                  row.failures(),
                  row.mean().mean(),
                  row.mean().low(),
                  row.mean().high(),
                  row.stage() == 0 ? null : row.stage(),
                  row.distance().mean(),
                  row.distance().low(),
                  row.distance().high()));
    }
  }
}
