package dev.monro.control.exact;

import dev.monro.method.Cores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Compressed sparse rows. Row i holds the entries from {@code start[i]} to {@code start[i + 1]}; a
 * column may repeat.
 */
final class SparseMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  /** A row that sums to less than this can end. */
  static final double WHOLE = 1 - 1e-12;

  /** The rows that one thread takes at a time. */
  static final int ROWS_A_THREAD = 1 << 14;

  final int rows;
  final int[] start;
  final int[] column;
  final double[] value;

  /** Keeps the JIT from dropping the reads of {@link #touch}. */
  @SuppressWarnings("UnusedVariable")
  private long touched;

  private SparseMatrix(int rows, int[] start, int[] column, double[] value) {
    this.rows = rows;
    this.start = start;
    this.column = column;
    this.value = value;
  }

  /** Takes the rows one after another. */
  static final class Builder {
    private final int[] start;
    private int[] column;
    private double[] value;
    private int rows;
    private int size;

    Builder(int rows, int entries) {
      start = new int[rows + 1];
      column = new int[entries];
      value = new double[entries];
    }

    void add(int at, double entry) {
      reserve(1);
      column[size] = at;
      value[size++] = entry;
    }

    /** Adds an entry, to the one before it if that is in the same place. */
    void merge(int at, double entry) {
      if (size > start[rows] && column[size - 1] == at) {
        value[size - 1] += entry;
      } else {
        add(at, entry);
      }
    }

    /** Adds a multiple of another matrix's row. */
    void add(SparseMatrix other, int row, double factor) {
      int from = other.start[row];
      int count = other.start[row + 1] - from;
      reserve(count);
      for (int k = 0; k < count; k++) {
        column[size + k] = other.column[from + k];
        value[size + k] = factor * other.value[from + k];
      }
      size += count;
    }

    /** Adds all the rows of another matrix. */
    void addRows(SparseMatrix other) {
      for (int row = 0; row < other.rows; row++) {
        add(other, row, 1);
        endRow();
      }
    }

    private void reserve(int more) {
      if (size + more > column.length) {
        resize(size + more + size / 2);
      }
    }

    private void resize(int length) {
      column = Arrays.copyOf(column, length);
      value = Arrays.copyOf(value, length);
    }

    /** Returns the sum of the row that is being added. */
    double sumOfRow() {
      double sum = 0;
      for (int k = start[rows]; k < size; k++) {
        sum += value[k];
      }
      return sum;
    }

    void endRow() {
      start[++rows] = size;
    }

    SparseMatrix build() {
      if (column.length > size + size / 8) {
        resize(size);
      }
      return new SparseMatrix(rows, start, column, value);
    }
  }

  int entries() {
    return start[rows];
  }

  double dot(int row, double[] x) {
    double sum = 0;
    for (int k = start[row], end = start[row + 1]; k < end; k++) {
      sum += value[k] * x[column[k]];
    }
    return sum;
  }

  /** Sets {@code out} to x less this matrix times x, on every core. */
  void subtractProduct(double[] x, double[] out) {
    Cores.mapRanges(
        rows,
        ROWS_A_THREAD,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            out[row] = x[row] - dot(row, x);
          }
          return true;
        });
  }

  /** Returns a matrix with rows of these lengths, for {@link #copyRow} to fill. */
  static SparseMatrix ofLengths(int[] lengths) {
    int[] start = new int[lengths.length + 1];
    for (int row = 0; row < lengths.length; row++) {
      start[row + 1] = Math.addExact(start[row], lengths[row]);
    }
    return new SparseMatrix(
        lengths.length, start, new int[start[lengths.length]], new double[start[lengths.length]]);
  }

  int length(int row) {
    return start[row + 1] - start[row];
  }

  void copyRow(int row, SparseMatrix source, int from) {
    System.arraycopy(source.column, source.start[from], column, start[row], length(row));
    System.arraycopy(source.value, source.start[from], value, start[row], length(row));
  }

  /** Brings some rows into the cache, with their entries of another array. */
  void touch(int[] scattered, int from, int to, double[] byRow) {
    long sum = 0;
    for (int i = from; i < to && entries() > 0; i++) {
      sum += start[scattered[i]] + Double.doubleToRawLongBits(byRow[scattered[i]]);
    }
    for (int i = from; i < to && entries() > 0; i++) {
      int first = Math.min(start[scattered[i]], column.length - 1);
      int last = Math.max(first, start[scattered[i] + 1] - 1);
      sum += column[first] + column[last] + Double.doubleToRawLongBits(value[first] + value[last]);
    }
    touched = sum;
  }

  double sum(int row) {
    double sum = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      sum += value[k];
    }
    return sum;
  }

  /** Returns whether all of a row's columns pass a test. */
  boolean leadsOnlyTo(int row, IntPredicate test) {
    return Arrays.stream(column, start[row], start[row + 1]).allMatch(test);
  }

  /** Returns the matrix without the entries in some columns. */
  SparseMatrix without(BitSet columns) {
    Builder kept = new Builder(rows, entries());
    for (int row = 0; row < rows; row++) {
      for (int k = start[row]; k < start[row + 1]; k++) {
        if (!columns.get(column[k])) {
          kept.add(column[k], value[k]);
        }
      }
      kept.endRow();
    }
    return kept.build();
  }

  SparseMatrix transposed() {
    SparseMatrix turned =
        new SparseMatrix(rows, new int[rows + 1], new int[entries()], new double[entries()]);
    for (int k = 0; k < entries(); k++) {
      turned.start[column[k]]++;
    }
    for (int row = 1; row <= rows; row++) {
      turned.start[row] += turned.start[row - 1];
    }
    for (int row = rows - 1; row >= 0; row--) {
      for (int k = start[row]; k < start[row + 1]; k++) {
        int place = --turned.start[column[k]];
        turned.column[place] = row;
        turned.value[place] = value[k];
      }
    }
    return turned;
  }
}
