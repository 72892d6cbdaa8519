package dev.monro.optimize.gradient;

import dev.monro.method.Gradient;
import dev.monro.method.Purpose;
import dev.monro.method.Run;
import dev.monro.random.StreamAddress;

/** Estimates the gradient of a problem's objective, in the model's own sign. */
@FunctionalInterface
interface GradientEstimator {
  Gradient at(double[] point, Draw draw);

  /**
   * The randomness of one estimate. The same draw at two points gives common random numbers.
   *
   * @param iteration how far perturbations have shrunk
   */
  record Draw(StreamAddress samples, StreamAddress perturbations, long iteration) {
    static Draw of(Run run, long iteration) {
      return new Draw(
          run.stream(Purpose.SAMPLES, iteration),
          run.stream(Purpose.PERTURBATIONS, iteration),
          iteration);
    }

    static Draw at(StreamAddress address, long iteration) {
      return new Draw(address.child(0), address.child(1), iteration);
    }
  }
}
