package dev.monro.evaluate;

import dev.monro.math.Cholesky;
import dev.monro.math.Moments;
import java.io.Serializable;
import java.util.List;

/**
 * The sums behind least squares. For each time there is a matrix with a row for each feature, and
 * as columns its products with the features, with the next time's if the target is one step, and
 * with the reward or the total.
 */
record NormalEquations(List<OrthonormalFeatures> features, double discount, boolean oneStep)
    implements Serializable {
  static final int BLOCK = 1024;

  private int nextCount(int time) {
    return oneStep && time + 1 < features.size() ? features.get(time + 1).count() : 0;
  }

  private int width(int time) {
    return features.get(time).count() + nextCount(time) + 1;
  }

  private int[] offsets() {
    int[] offsets = new int[features.size() + 1];
    for (int time = 0; time < features.size(); time++) {
      offsets[time + 1] = offsets[time] + features.get(time).count() * width(time);
    }
    return offsets;
  }

  /** Returns the sums over some paths, as one observation. */
  Moments gather(List<SamplePath> paths) {
    int[] offsets = offsets();
    double[] sums = new double[offsets[features.size()]];
    for (SamplePath path : paths) {
      double[] returns = path.returns(discount);
      for (int time = path.first(); path.covers(time); time++) {
        Visit visit = Visit.of(path, returns, time, features, discount);
        double[] own = visit.features();
        for (int i = 0, row = offsets[time]; i < own.length; i++, row += width(time)) {
          for (int k = 0; k < own.length; k++) {
            sums[row + k] += own[i] * own[k];
          }
          for (int k = 0; oneStep && k < visit.next().length; k++) {
            sums[row + own.length + k] += own[i] * visit.next()[k];
          }
          sums[row + width(time) - 1] += own[i] * (oneStep ? visit.reward() : visit.total());
        }
      }
    }
    return Moments.single(sums);
  }

  /**
   * Returns each time's weights, from the last to the first. A common factor in the sums does not
   * matter.
   */
  double[][] solve(Moments sums) {
    int[] offsets = offsets();
    double[][] weights = new double[features.size()][];
    for (int time = features.size() - 1; time >= 0; time--) {
      int count = features.get(time).count();
      double[][] gram = new double[count][count];
      double[] side = new double[count];
      for (int i = 0, row = offsets[time]; i < count; i++, row += width(time)) {
        for (int k = 0; k < count; k++) {
          gram[i][k] = sums.mean(row + k);
        }
        for (int k = 0; k < nextCount(time); k++) {
          side[i] += sums.mean(row + count + k) * weights[time + 1][k];
        }
        side[i] += sums.mean(row + width(time) - 1);
      }
      weights[time] = Cholesky.solve(gram, side);
    }
    return weights;
  }
}
