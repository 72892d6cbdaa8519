package dev.monro.optimize;

import dev.monro.math.Scalars;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import org.jspecify.annotations.Nullable;

/** The range that a job gives a parameter, with the keys {@code lower} and {@code upper}. */
public record ParameterBounds(double lower, double upper, boolean integer) {
  public ParameterBounds {
    if (!(integer ? Math.ceil(lower) <= Math.floor(upper) : lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw BadInputException.about(
          "lower",
          "is "
              + Wording.number(lower)
              + " and upper is "
              + Wording.number(upper)
              + ", which leaves no room. Put lower below upper.");
    }
  }

  /**
   * Returns the job's start, which must be allowed; without one, the allowed value nearest to the
   * usual.
   */
  public double start(@Nullable Double given, double usual) {
    if (given == null) {
      return integer
          ? Scalars.clamp(Math.rint(usual), Math.ceil(lower), Math.floor(upper))
          : Scalars.clamp(usual, lower, upper);
    }
    if (given < lower || given > upper) {
      throw BadInputException.about(
          "start",
          "is "
              + Wording.number(given)
              + ", outside the bounds "
              + Wording.number(lower)
              + " and "
              + Wording.number(upper)
              + ". Move the start or the bounds.");
    }
    if (integer && given != Math.rint(given)) {
      throw BadInputException.about(
          "start",
          "is "
              + Wording.number(given)
              + ", but the parameter is an integer. Write a whole number.");
    }
    return given;
  }
}
