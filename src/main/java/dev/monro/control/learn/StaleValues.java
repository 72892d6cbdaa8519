package dev.monro.control.learn;

import dev.monro.random.RandomStream;
import java.util.Arrays;

/**
 * Lets a value be read as it stood a random number of iterations ago, as if it came from another
 * processor.
 */
final class StaleValues {
  private final int[] cells;
  private final double[] before;
  private int latest;

  StaleValues(int longest) {
    cells = new int[longest];
    before = new double[longest];
    Arrays.fill(cells, -1);
  }

  /** Notes the one value that this iteration is about to change. */
  void note(int cell, double value) {
    if (cells.length > 0) {
      latest = (latest + 1) % cells.length;
      cells[latest] = cell;
      before[latest] = value;
    }
  }

  double read(double[] values, int cell, RandomStream random) {
    for (int age = cells.length == 0 ? 0 : random.nextInt(cells.length + 1); age > 0; age--) {
      int slot = (latest - age + 1 + cells.length) % cells.length;
      if (cells[slot] == cell) {
        return before[slot];
      }
    }
    return values[cell];
  }
}
