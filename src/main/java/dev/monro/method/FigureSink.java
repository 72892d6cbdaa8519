package dev.monro.method;

/** Takes the points of the figures that explain a solution; they make the {@code profile} table. */
@FunctionalInterface
public interface FigureSink {
  /** The figure whose labels are sentences that answer the user's question. */
  String ANSWER = "answer";

  /** Ends a series that is the exact counterpart of the one named before it. */
  String REFERENCE = ", exact";

  /** Begins a figure that is a grid of labels: a row for each series, and a column for each x. */
  String MAP = "map: ";

  /**
   * Begins a figure that is a table of series, label and value; the three names after its title
   * head the columns.
   */
  String TABLE = "table: ";

  /**
   * Adds the next point of a series.
   *
   * @param figure the title, the x axis and the y axis, joined by " | "
   * @param label the user's own name for the place on the x axis, or nothing
   */
  void point(String figure, String series, String label, double x, double value);
}
