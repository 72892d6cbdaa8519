package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.optimize.SearchSpace;

/** The fitted effect of each parameter around a centre, with the others held there. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record EffectFigures(SearchSpace space, Region region, LocalFit cost, double[] centre) {
  private static final int MOST_PARAMETERS = 12;
  private static final int POINTS = 20;

  void draw(FigureSink figures) {
    double[] origin = space.coordinates(centre);
    double sign = space.problem().goal().costSign();
    for (int i = 0; i < Math.min(MOST_PARAMETERS, space.size()); i++) {
      String name = space.parameter(i).name().replace(" | ", "|");
      double[] direction = region.unit(Vectors.with(origin, i, origin[i] + 1), origin);
      double reach = 1 / Vectors.length(direction);
      double from = Math.max(space.lower(i) - origin[i], -reach);
      double to = Math.min(space.upper(i) - origin[i], reach);
      for (int k = 0; k <= POINTS; k++) {
        double step = from + (to - from) * k / POINTS;
        double[] unit = Vectors.times(step, direction);
        figures.point(
            "Fitted effect of " + name + " | " + name + " | change in the objective",
            "fitted",
            "",
            space.value(i, origin[i] + step),
            sign * (cost.at(unit) - cost.at(new double[origin.length])));
      }
    }
  }
}
