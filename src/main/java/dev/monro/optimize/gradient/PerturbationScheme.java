package dev.monro.optimize.gradient;

/**
 * How the two sides of a difference are drawn.
 *
 * @param signs whether each coordinate moves by plus or minus its radius, and not by a uniform
 *     share of it
 * @param common whether the sides share their random numbers, and are moved together to fit within
 *     the bounds
 * @param decay the power of the iteration by which the radius shrinks
 */
public record PerturbationScheme(boolean signs, boolean common, double decay) {
  public static final PerturbationScheme IMPROVED = new PerturbationScheme(true, true, 0.101);
  static final PerturbationScheme PUBLISHED = new PerturbationScheme(false, false, 0.101);

  static PerturbationScheme of(DescentSettings settings) {
    return settings.isPublished() ? PUBLISHED : IMPROVED;
  }
}
