package dev.monro.experiment;

import dev.monro.optimize.SimulationProblem;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.util.Map;

/** Writes the points of a list, each with some estimates, as rows of {@link ResultTable#POINTS}. */
final class PointRows {
  private PointRows() {}

  static void write(
      RowSink rows,
      ResultTable list,
      int number,
      SimulationProblem problem,
      double[] point,
      Map<String, Interval> estimates) {
    for (int i = 0; i < point.length; i++) {
      rows.add(
          ResultTable.POINTS,
          list.label(),
          number,
          "parameter",
          problem.parameters().get(i).name(),
          point[i],
          problem.label(i, point));
    }
    estimates.forEach(
        (name, own) ->
            rows.add(
                ResultTable.POINTS,
                list.label(),
                number,
                "estimate",
                name,
                own.mean(),
                null,
                own.low(),
                own.high()));
  }
}
