package dev.monro.method;

/** Takes the points of the figures that explain a solution; they make the {@code profile} table. */
@FunctionalInterface
public interface Figures {
  /**
   * Adds the next point of a series.
   *
   * @param figure the title, the x axis and the y axis, joined by " | "; or a title alone, for a
   *     list of figures
   * @param label the user's own name for the place on the x axis, or nothing
   */
  void point(String figure, String series, String label, double x, double value);
}
