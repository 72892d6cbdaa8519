package dev.monro.optimize.gradient;

import dev.monro.method.GradientEstimate;
import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.random.StreamAddress;

/** Estimates the gradient of a problem's objective, in the model's own sign. */
@FunctionalInterface
interface GradientEstimator {
  GradientEstimate at(double[] point, Draw draw);

  /**
   * The randomness of one estimate. The same draw at two points gives common random numbers.
   *
   * @param iteration how far perturbations have shrunk
   */
  record Draw(StreamAddress samples, StreamAddress perturbations, long iteration) {
    static Draw of(RunContext run, long iteration) {
      return new Draw(
          run.stream(StreamPurpose.SAMPLES, iteration),
          run.stream(StreamPurpose.PERTURBATIONS, iteration),
          iteration);
    }

    static Draw at(StreamAddress address, long iteration) {
      return new Draw(address.child(0), address.child(1), iteration);
    }
  }
}
