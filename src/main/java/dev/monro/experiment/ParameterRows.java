package dev.monro.experiment;

import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.Selection;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;

/** Writes a point to its tables. */
final class ParameterRows {
  private ParameterRows() {}

  /** Writes the answer, and each candidate's row if the search was a selection. */
  static void write(
      SimulationProblem problem, double[] answer, Search<double[]> search, RowSink rows) {
    for (int i = 0; i < answer.length; i++) {
      rows.add(
          ResultTable.PARAMETERS,
          i,
          problem.parameters().get(i).name(),
          answer[i],
          problem.label(i, answer));
    }
    if (search instanceof Selection selection) {
      selection.forEachCandidate(
          (point, row) ->
              rows.add(
                  ResultTable.CANDIDATES,
                  row.number(),
                  ObservationRows.point(problem, point),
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
