package dev.monro.control.vector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct vectors of one length, in a flat array with a hash table. Any number of threads
 * may read it while none adds.
 */
public final class StateIndex implements Serializable {
  private static final long serialVersionUID = 1;
  private final int width;
  private int[] cells;
  private int size;

  /** Each slot holds a state's number plus 1. It is made again after a copy. */
  private transient volatile int @Nullable [] slots;

  public StateIndex(int width) {
    this.width = width;
    this.cells = new int[16 * width];
  }

  public int size() {
    return size;
  }

  public int width() {
    return width;
  }

  public int[] state(int number) {
    return Arrays.copyOfRange(cells, number * width, (number + 1) * width);
  }

  public static long hash(int[] state) {
    return hash(state, 0, state.length);
  }

  private static long hash(int[] cells, int from, int to) {
    long hash = 1;
    for (int at = from; at < to; at++) {
      hash = (hash + cells[at]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return hash;
  }

  /** Returns a state's number; -1 if it has none. */
  public int find(int[] state) {
    int[] table = slots;
    table = table != null ? table : rebuild();
    return table[slot(table, state)] - 1;
  }

  private int slot(int[] table, int[] state) {
    int slot = (int) hash(state) & (table.length - 1);
    while (table[slot] != 0 && !matches(table[slot] - 1, state)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private boolean matches(int number, int[] state) {
    for (int i = 0; i < width; i++) {
      if (cells[number * width + i] != state[i]) {
        return false;
      }
    }
    return true;
  }

  /** Returns a state's number, which is the next if it is new. */
  public int add(int[] state) {
    int[] table = slots;
    if (table == null || 3L * size > 2L * table.length) {
      slots = null;
      table = rebuild();
    }
    int slot = slot(table, state);
    if (table[slot] == 0) {
      if (cells.length < (size + 1) * width) {
        cells = Arrays.copyOf(cells, Math.multiplyExact(size + size / 2 + 1, width));
      }
      System.arraycopy(state, 0, cells, size * width, width);
      table[slot] = ++size;
    }
    return table[slot] - 1;
  }

  private synchronized int[] rebuild() {
    int[] table = slots;
    if (table != null) {
      return table;
    }
    table = new int[2 * Integer.highestOneBit(Math.max(8, size + size / 2 + 2))];
    for (int number = 0; number < size; number++) {
      int slot = (int) hash(cells, number * width, (number + 1) * width) & (table.length - 1);
      while (table[slot] != 0) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = number + 1;
    }
    slots = table;
    return table;
  }

  /**
   * Numbers the states in the order of their coordinates, which keeps neighbours together. States
   * that span over 2^62 combinations keep their order.
   */
  void sort() {
    long[] least = new long[width];
    long[] spans = new long[width];
    for (int i = 0; i < width; i++) {
      int own = i;
      IntSummaryStatistics range =
          IntStream.range(0, size).map(number -> cells[number * width + own]).summaryStatistics();
      least[i] = range.getMin();
      spans[i] = (long) range.getMax() - range.getMin() + 1;
    }
    if (Arrays.stream(spans).asDoubleStream().reduce(1, (a, b) -> a * b) >= 0x1p62) {
      return;
    }
    slots = null;
    long[] keys = new long[size];
    for (int at = 0; at < size * width; at++) {
      keys[at / width] = keys[at / width] * spans[at % width] + cells[at] - least[at % width];
    }
    Arrays.sort(keys);
    cells = new int[size * width];
    for (int at = cells.length - 1; at >= 0; at--) {
      cells[at] = (int) (least[at % width] + keys[at / width] % spans[at % width]);
      keys[at / width] /= spans[at % width];
    }
  }
}
