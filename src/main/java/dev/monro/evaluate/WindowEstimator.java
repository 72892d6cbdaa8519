package dev.monro.evaluate;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * The estimator of {@link RatioFd}. A window is a closed box, and an empty one gives no estimate.
 */
final class WindowEstimator implements ValueEstimator {
  private final StepRowLayout layout;
  private final double[] firstWidths;
  private final boolean corrected;
  private final RangeSums sorted;

  /** With several coordinates there is no order to search, and every visit is looked at. */
  private final List<Visit> unsorted = new ArrayList<>();

  private double shrinkage = 1;

  WindowEstimator(StepRowLayout layout, double[] firstWidths, boolean corrected) {
    this.layout = layout;
    this.firstWidths = firstWidths;
    this.corrected = corrected;
    this.sorted = new RangeSums(layout.width());
  }

  private double[] row(Visit visit) {
    return layout.row(visit.reward(), visit.next(), visit.features());
  }

  @Override
  public void add(List<Visit> visits, long epoch) {
    shrinkage = StrictMath.pow(epoch + 1.0, -1 / 6.0);
    if (firstWidths.length == 1) {
      sorted.add(
          visits.stream().map(visit -> new RangeSums.Keyed(visit.state()[0], row(visit))).toList());
    } else {
      unsorted.addAll(visits);
    }
  }

  @Override
  public double at(Visit visit, double[] now, double[] later) {
    double[] state = visit.state();
    double[] sum =
        state.length == 1
            ? sorted.between(
                state[0] - shrinkage * firstWidths[0], state[0] + shrinkage * firstWidths[0])
            : scan(state);
    if (layout.count(sum) == 0) {
      return Double.NaN;
    }
    return corrected
        ? Vectors.dot(now, visit.features()) + layout.residual(sum, now, later) / layout.count(sum)
        : (layout.reward(sum) + layout.next(sum, later)) / layout.count(sum);
  }

  private double[] scan(double[] centre) {
    double[] sum = new double[layout.width()];
    for (Visit visit : unsorted) {
      int near = 0;
      while (near < centre.length
          && Math.abs(visit.state()[near] - centre[near]) <= shrinkage * firstWidths[near]) {
        near++;
      }
      if (near == centre.length) {
        Vectors.add(sum, 1, row(visit));
      }
    }
    return sum;
  }
}
