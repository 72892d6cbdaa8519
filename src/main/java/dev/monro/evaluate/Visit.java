package dev.monro.evaluate;

import java.util.List;

/**
 * A stored path's passage through one time.
 *
 * @param features those of its state
 * @param next those of its next state, times the discount; none if the path ends here
 * @param total the discounted reward from here on
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Visit(double[] state, double[] features, double reward, double[] next, double total) {
  static Visit of(
      SamplePath path,
      double[] returns,
      int time,
      List<OrthonormalFeatures> features,
      double discount) {
    double[] next =
        path.covers(time + 1) ? features.get(time + 1).at(path.state(time + 1)) : new double[0];
    for (int k = 0; k < next.length; k++) {
      next[k] *= discount;
    }
    return new Visit(
        path.state(time),
        features.get(time).at(path.state(time)),
        path.reward(time),
        next,
        returns[time - path.first()]);
  }
}
