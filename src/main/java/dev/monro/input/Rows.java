package dev.monro.input;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** The rows of a table below its header, whatever the file's format. */
interface Rows extends Closeable {
  List<String> header();

  /** Moves to the next row that is not blank; returns false after the last. */
  boolean next() throws IOException;

  /** Returns a cell of the current row, trimmed; empty if it is missing. */
  String text(int column);

  /** Returns a cell as a number, or NaN if it is none. */
  double number(int column) throws IOException;

  /** Returns the line, or row, that is current. */
  long position();

  /** Returns the file and the line, or row, at a position. */
  String place(long position);
}
