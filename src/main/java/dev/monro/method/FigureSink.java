package dev.monro.method;

/** Takes the points of the figures that explain a solution; they make the {@code profile} table. */
@FunctionalInterface
public interface FigureSink {
  /** The figure whose labels are sentences that answer the user's question. */
  String ANSWER = "answer";

  /** The series of an answer whose start is what the user does today. */
  String CURRENT = "current";

  /** Ends a series that is the exact counterpart of the one named before it. */
  String REFERENCE = ", exact";

  /** Begins a figure that is a grid of labels: a row for each series, and a column for each x. */
  String MAP = "map: ";

  /**
   * Begins a figure that is a table of series, label and value; the names after its title head the
   * columns, and a fourth is that of x.
   */
  String TABLE = "table: ";

  /** Begins a figure whose series lie on top of one another. */
  String STACK = "stack: ";

  /** End the two series that bound a band; the low one comes first. */
  String LOW = ", low";

  String HIGH = ", high";

  /** The table of a plan's shifts, whose rows are also printed. */
  String ROSTER = TABLE + "Roster";

  /** The table of what other targets for service would cost. */
  String SERVICE_COST =
      TABLE + "What more or less service would cost | target | people | wages | change";

  /** A network's controls, each with its best constant rate. */
  String CONTROLS = "controls";

  /** A network's buffers, each with what a unit of its mean level adds to the score. */
  String HOLDING_COSTS = "holding costs";

  /**
   * Adds the next point of a series.
   *
   * @param figure the title, the x axis and the y axis, joined by " | "
   * @param label the user's own name for the place on the x axis, or nothing
   */
  void point(String figure, String series, String label, double x, double value);
}
