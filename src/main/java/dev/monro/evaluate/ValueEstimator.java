package dev.monro.evaluate;

import java.util.List;

/**
 * Estimates the value at one time's stored states. It is all that distinguishes the paper's four
 * methods.
 */
@FunctionalInterface
interface ValueEstimator {
  /**
   * Returns the estimate at a visit's state; NaN if there is none, and the fitter then passes the
   * state over.
   *
   * @param now the present weights of this time
   * @param later those of the next
   */
  double at(Visit visit, double[] now, double[] later);

  /** Takes an epoch's new visits, counted from 0. */
  default void add(List<Visit> visits, long epoch) {}

  /** Makes the estimator of each time. */
  @FunctionalInterface
  interface Factory {
    ValueEstimator of(int time, List<SamplePath> first, List<OrthonormalFeatures> features);
  }
}
