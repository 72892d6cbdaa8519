package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.optimize.SearchSpace;
import java.util.function.DoubleUnaryOperator;

/** The fitted effect of each parameter around a centre, with the others held there. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record EffectFigures(SearchSpace space, Region region, LocalFit cost, double[] centre) {
  private static final int MOST_PARAMETERS = 12;
  private static final int POINTS = 20;

  /**
   * An effect that bends by less than this share of its rise is a straight line, which shows
   * nothing.
   */
  private static final double STRAIGHT = 0.05;

  void draw(FigureSink figures) {
    double[] origin = space.coordinates(centre);
    double sign = space.problem().goal().costSign();
    for (int i = 0; i < Math.min(MOST_PARAMETERS, space.size()); i++) {
      String name = space.parameter(i).name().replace(" | ", "|");
      double[] direction = region.unit(Vectors.with(origin, i, origin[i] + 1), origin);
      double reach = 1 / Vectors.length(direction);
      double from = Math.max(space.lower(i) - origin[i], -reach);
      double to = Math.min(space.upper(i) - origin[i], reach);
      DoubleUnaryOperator effect =
          step ->
              sign * (cost.at(Vectors.times(step, direction)) - cost.at(new double[origin.length]));
      double rise = effect.applyAsDouble(to) - effect.applyAsDouble(from);
      double bend = effect.applyAsDouble(from) + rise / 2 - effect.applyAsDouble((from + to) / 2);
      for (int k = 0; k <= POINTS && Math.abs(bend) > STRAIGHT * Math.abs(rise); k++) {
        double step = from + (to - from) * k / POINTS;
        figures.point(
            "Fitted effect of " + name + " | " + name + " | change in the objective",
            "fitted",
            "",
            space.value(i, origin[i] + step),
            effect.applyAsDouble(step));
      }
    }
  }
}
