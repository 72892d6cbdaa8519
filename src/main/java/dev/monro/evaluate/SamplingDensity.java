package dev.monro.evaluate;

import dev.monro.math.StandardNormal;
import dev.monro.method.ReplicationFailure;
import dev.monro.random.RandomStream;
import dev.monro.stats.Sample;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.FastMath;

/**
 * The law from which {@link RatioGlr} draws states. It is a law of y on the whole line: the state,
 * or its logarithm.
 */
interface SamplingDensity {
  boolean isLogarithmic();

  double draw(RandomStream random);

  double density(double y);

  /** Returns the derivative of the log density. */
  double score(double y);

  /** Returns the y beyond which the upper tail is summed in place of the lower. */
  double turningPoint();

  /**
   * The paper's choice: an exponential state, whose mean is a straight line through the paths'
   * means by time.
   */
  static SamplingDensity exponential(List<SamplePath> first, int time, int horizon) {
    SimpleRegression line = new SimpleRegression();
    IntToDoubleFunction mean =
        at -> OrthonormalFeatures.moments(ApproximationSettings.states(first, at), 0).mean(0);
    IntStream.range(0, horizon).forEach(at -> line.addData(at, mean.applyAsDouble(at)));
    return new LogExponential(
        1 / (line.predict(time) > 0 ? line.predict(time) : mean.applyAsDouble(time)));
  }

  /**
   * A normal law somewhat wider than the paths at this time; where they are one point, as wide as
   * those at the next.
   */
  static SamplingDensity fitted(List<SamplePath> first, int time, int horizon, boolean positive) {
    IntFunction<Sample> seen =
        at ->
            new Sample(
                ApproximationSettings.states(first, at).stream()
                    .mapToDouble(state -> positive ? StrictMath.log(state[0]) : state[0])
                    .filter(Double::isFinite));
    double centre = seen.apply(time).mean();
    if (Double.isNaN(centre)) {
      throw new ReplicationFailure(
          "no path has a state above zero at time " + time + ". Use type = ratio-fd.");
    }
    double spread =
        IntStream.range(time, horizon)
            .mapToObj(seen)
            .mapToDouble(sample -> sample.standardError() * Math.sqrt((double) sample.size()))
            .filter(found -> found > 0)
            .findFirst()
            .orElse(0.01 * (1 + Math.abs(centre)));
    return new Gaussian(positive, centre, 1.5 * spread);
  }

  /** The logarithm of an exponential. */
  record LogExponential(double rate) implements SamplingDensity {
    @Override
    public boolean isLogarithmic() {
      return true;
    }

    @Override
    public double draw(RandomStream random) {
      return StrictMath.log(random.nextExponential() / rate);
    }

    @Override
    public double density(double y) {
      return rate * FastMath.exp(y - rate * FastMath.exp(y));
    }

    @Override
    public double score(double y) {
      return 1 - rate * StrictMath.exp(y);
    }

    @Override
    public double turningPoint() {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** A normal law. */
  record Gaussian(@Override boolean isLogarithmic, @Override double turningPoint, double spread)
      implements SamplingDensity {
    @Override
    public double draw(RandomStream random) {
      return random.nextGaussian(turningPoint, spread);
    }

    @Override
    public double density(double y) {
      return StandardNormal.density((y - turningPoint) / spread) / spread;
    }

    @Override
    public double score(double y) {
      return (turningPoint - y) / (spread * spread);
    }
  }
}
