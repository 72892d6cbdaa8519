package dev.monro.optimize;

import java.io.Serializable;

/** A finite list of points, numbered from 0. */
public interface Candidates extends Serializable {
  int MOST = 10_000_000;

  int size();

  double[] point(int number);

  /**
   * Returns whether the parameters' starts are something that the answer should be compared with.
   */
  default boolean hasStart() {
    return true;
  }
}
