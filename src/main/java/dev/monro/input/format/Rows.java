package dev.monro.input.format;

/** Consecutive rows of a table below its header, whatever the format and wherever they are read. */
public interface Rows {
  /** Moves to the next row that is not blank; returns false after the last. */
  boolean next();

  /**
   * Returns a cell of the current row, trimmed; empty if it is missing. Dates and times are in ISO
   * form.
   */
  String text(int column);

  /** Returns a cell that is stored as a number; NaN for any other. */
  default double storedNumber(int column) {
    return Double.NaN;
  }

  /**
   * Returns where the current row is, in terms that its {@link TableSource} can turn into a line.
   */
  long position();
}
