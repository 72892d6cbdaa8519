package dev.monro.optimize;

import dev.monro.method.Search;
import java.util.List;

/** A search that has more to offer than its solution. */
public interface PointSearch extends Search<double[]> {
  /**
   * Returns the rest of its front; or with one objective, any point to fall back on if the solution
   * breaks a constraint.
   */
  List<double[]> alternatives();
}
