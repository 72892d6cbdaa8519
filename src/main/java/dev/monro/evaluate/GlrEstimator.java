package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.model.StepDerivative;
import dev.monro.random.RandomStream;
import dev.monro.settings.Wording;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * The estimator of {@link RatioGlr}. Published, as in section 5.1, the ratio estimates the next
 * value and the reward is the stored path's own. Improved, the present fit is a control variate, so
 * the ratio estimates only what the fit misses; and since the terms have mean zero over the whole
 * line, it sums whichever tail is shorter.
 */
final class GlrEstimator implements ValueEstimator {
  private final StepDerivative steps;
  private final int time;
  private final double discount;
  private final List<OrthonormalFeatures> features;
  private final RunContext run;
  private final SamplingDensity law;
  private final boolean controlled;
  private final StepRowLayout layout;
  private final RangeSums sums;
  private double drawn;

  GlrEstimator(
      StepDerivative steps,
      int time,
      double discount,
      List<OrthonormalFeatures> features,
      RunContext run,
      SamplingDensity law,
      boolean controlled) {
    this.steps = steps;
    this.time = time;
    this.discount = discount;
    this.features = features;
    this.run = run;
    this.law = law;
    this.controlled = controlled;
    this.layout = StepRowLayout.of(time, features);
    this.sums = new RangeSums(layout.width());
  }

  @Override
  public void add(List<Visit> visits, long epoch) {
    run.budget().spend(visits.size());
    RandomStream random = run.stream(StreamPurpose.CALIBRATION, epoch).child(time).open();
    sums.add(visits.stream().map(visit -> draw(random)).toList());
    drawn += visits.size();
  }

  private RangeSums.Keyed draw(RandomStream random) {
    double y = law.draw(random);
    double state = law.isLogarithmic() ? StrictMath.exp(y) : y;
    double stretch = law.isLogarithmic() ? state : 1;
    double score = law.score(y);
    StepDerivative.Slopes step = steps.differentiate(time, state, random);
    double[] next =
        layout.nextCount() == 0
            ? new double[0]
            : term(
                features.get(time + 1),
                step.next(),
                discount * stretch * step.nextSlope(),
                discount * score);
    double[] row =
        layout.row(
            stretch * step.rewardSlope() + score * step.reward(),
            next,
            term(features.get(time), state, stretch, score));
    if (!Vectors.allFinite(row)) {
      throw ReplicationFailure.notFinite(
          "in the step from " + Wording.number(state) + " at time " + time,
          Vectors.largestMagnitude(row));
    }
    return new RangeSums.Keyed(y, row);
  }

  private static double[] term(
      OrthonormalFeatures own, double state, double onSlope, double onValue) {
    double[] slopes = own.slopes(state);
    double[] values = own.at(new double[] {state});
    return Vectors.of(slopes.length, k -> onSlope * slopes[k] + onValue * values[k]);
  }

  @Override
  public double at(Visit visit, double[] now, double[] later) {
    double y = law.isLogarithmic() ? FastMath.log(visit.state()[0]) : visit.state()[0];
    // The density says nothing of a state that it cannot draw, such as ruin; there the visit's own
    // step stands in.
    if (!(law.density(y) > 0)) {
      return visit.reward() + Vectors.dot(visit.next(), later);
    }
    boolean lower = y <= law.turningPoint();
    double[] sum =
        lower
            ? sums.between(Double.NEGATIVE_INFINITY, y)
            : sums.between(Math.nextUp(y), Double.MAX_VALUE);
    double factor = (lower ? 1 : -1) / (drawn * law.density(y));
    return controlled
        ? Vectors.dot(now, visit.features()) + factor * layout.residual(sum, now, later)
        : visit.reward() + factor * layout.next(sum, later);
  }
}
