package dev.monro.catalog.rbm;

import dev.monro.model.Parameter;
import dev.monro.optimize.ParameterBounds;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bounds and the start of a model's parameters, each given as one number for all or as one for
 * each.
 */
public record BoundSettings(List<Double> lower, List<Double> upper, @Nullable List<Double> start) {
  /**
   * Returns the parameters.
   *
   * @param usual the start of each where the job gives none; it is moved inside the bounds
   */
  public List<Parameter> parameters(List<String> names, double[] usual, double[] scales) {
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      double least = entry("lower", lower, i, names.size());
      double most = entry("upper", upper, i, names.size());
      double first =
          new ParameterBounds(least, most, false)
              .start(start == null ? null : entry("start", start, i, names.size()), usual[i]);
      parameters.add(
          new Parameter(
              names.get(i),
              first,
              least,
              most,
              most > least ? Math.min(scales[i], most - least) : scales[i],
              false));
    }
    return List.copyOf(parameters);
  }

  private static double entry(String key, List<Double> values, int position, int count) {
    if (values.size() != 1 && values.size() != count) {
      throw BadInputException.about(
          key,
          "has "
              + values.size()
              + " values for "
              + Wording.count(count, "parameter")
              + ". Give one number, or one for each.");
    }
    return values.get(values.size() == 1 ? 0 : position);
  }
}
