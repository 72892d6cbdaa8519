package dev.monro.control.exact;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The strongly connected components of a chain, by Tarjan's search without recursion. */
final class StronglyConnectedComponents {
  /**
   * The nodes in the order in which the search left them: each after those that it leads to, but
   * for loops.
   */
  final int[] order;

  /** For each node, its closed class; -1 if it can be left for good. */
  final int[] closed;

  final int classes;

  /** For each node, one node that stands for its component. */
  final int[] component;

  StronglyConnectedComponents(SparseMatrix chain) {
    int size = chain.rows;
    order = new int[size];
    component = new int[size];
    int[] number = new int[size];
    int[] low = new int[size];
    int[] cursor = Arrays.copyOf(chain.start, size);
    int[] path = new int[size];
    int[] stack = new int[size];
    Arrays.fill(component, -1);
    int seen = 0;
    int left = 0;
    int stacked = 0;
    for (int root = 0; root < size; root++) {
      int depth = number[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int node = path[depth];
        if (number[node] == 0) {
          number[node] = low[node] = ++seen;
          stack[stacked++] = node;
        }
        if (cursor[node] < chain.start[node + 1]) {
          int next = chain.column[cursor[node]];
          if (number[next] == 0) {
            path[++depth] = next;
          } else {
            if (component[next] < 0) {
              low[node] = Math.min(low[node], low[next]);
            }
            cursor[node]++;
          }
        } else {
          while (low[node] == number[node] && component[node] < 0) {
            component[stack[--stacked]] = node;
          }
          order[left++] = node;
          depth--;
        }
      }
    }
    closed = closedClasses(chain, component);
    classes = Arrays.stream(closed).max().orElse(-1) + 1;
  }

  private static int[] closedClasses(SparseMatrix chain, int[] component) {
    BitSet open = new BitSet();
    for (int node = 0; node < chain.rows; node++) {
      boolean leaves = chain.sum(node) < SparseMatrix.WHOLE;
      for (int k = chain.start[node]; k < chain.start[node + 1]; k++) {
        leaves |= component[chain.column[k]] != component[node];
      }
      if (leaves) {
        open.set(component[node]);
      }
    }
    Map<Integer, Integer> numbers = new HashMap<>();
    return Arrays.stream(component)
        .map(own -> open.get(own) ? -1 : numbers.computeIfAbsent(own, key -> numbers.size()))
        .toArray();
  }
}
