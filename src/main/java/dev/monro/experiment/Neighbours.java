package dev.monro.experiment;

import dev.monro.optimize.Neighbourhood;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.Verdict;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import dev.monro.stats.PairedSample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What one more and one fewer of each count does to an answer's outputs. Each neighbour meets a few
 * of the verdict's seeds. Its level is the answer's, from all those seeds, plus the mean difference
 * on the few.
 */
final class Neighbours {
  /** They get this part of a budget, or with the least seeds up to twice as much. */
  private static final int PART = 15;

  private static final int LEAST_SEEDS = 2;
  private static final int MOST_SEEDS = 1000;

  private Neighbours() {}

  /** Returns what to keep for them, of so many observations. */
  static long budget(SimulationProblem problem, long total) {
    long count =
        2
            * problem.parameters().stream()
                .filter(own -> own.step() > 0 && !own.isChoice() && own.lower() < own.upper())
                .count();
    return count == 0 || count * LEAST_SEEDS > 2 * total / PART
        ? 0
        : count * Math.max(LEAST_SEEDS, Math.min(MOST_SEEDS, total / PART / count));
  }

  static void write(SimulationProblem problem, BudgetedRun run, Verdict verdict, RowSink rows) {
    List<double[]> points = Neighbourhood.ofCounts(problem, verdict.answer());
    int seeds =
        points.isEmpty()
            ? 0
            : (int) Math.min(verdict.atAnswer().size(), run.furtherLeft() / points.size());
    if (seeds < LEAST_SEEDS) {
      return;
    }
    List<List<Observation>> found = run.observe(points, seeds, k -> Observer.Purpose.NEIGHBOUR);
    for (int k = 0; k < points.size(); k++) {
      List<Observation> own = found.get(k);
      Map<String, Interval> estimates = new LinkedHashMap<>();
      String objective = problem.objective().text();
      if (objective != null && problem.objective().isMean(problem.dimension())) {
        estimates.put(
            objective.replaceFirst("^`([^`]+)`$", "$1"),
            PairedSample.shifted(
                Verdict.objectives(problem, 0, verdict.answer(), verdict.atAnswer()),
                Verdict.objectives(problem, 0, points.get(k), own)));
      }
      verdict
          .outputs()
          .forEach(
              output ->
                  estimates.putIfAbsent(
                      output.name(),
                      PairedSample.shifted(
                          values(verdict.atAnswer(), output.name()), values(own, output.name()))));
      PointRows.write(rows, ResultTable.NEIGHBOURS, k, problem, points.get(k), estimates);
    }
  }

  private static double[] values(List<Observation> observations, String output) {
    return observations.stream()
        .mapToDouble(
            own ->
                own.isOk() && Double.isFinite(own.output(output)) ? own.output(output) : Double.NaN)
        .toArray();
  }
}
