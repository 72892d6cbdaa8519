package dev.monro.control.exact;

import java.io.Serializable;
import java.util.List;

/**
 * What a pass of a Bellman operator found.
 *
 * @param least the smallest residual of any state
 * @param most the largest
 * @param changed how many states changed their action
 */
record Pass(double least, double most, int changed) implements Serializable {
  static Pass of(List<Pass> parts) {
    return parts.stream()
        .reduce(
            (a, b) ->
                new Pass(
                    Math.min(a.least, b.least), Math.max(a.most, b.most), a.changed + b.changed))
        .orElseThrow();
  }

  double largest() {
    return Math.max(-least, most);
  }
}
