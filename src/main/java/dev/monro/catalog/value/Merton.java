package dev.monro.catalog.value;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.ExactValue;
import dev.monro.model.RewardProcess;
import dev.monro.model.StepDerivative;
import dev.monro.random.RandomStream;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.io.Serializable;
import org.apache.commons.math3.util.FastMath;

/**
 * Section 5.1: Merton's optimal investment and consumption, in the discrete steps of equations 16
 * and 17.
 */
@RegistryEntry(
    name = "merton",
    doc = "The value of Merton's policy for investing and consuming wealth.")
public record Merton(
    @Setting(value = "5", min = 1, max = ValueProblem.MOST_STEPS, doc = "Steps until the end.")
        int steps,
    @Setting(value = "0.01", positive = true, doc = "The time that a step takes.")
        double stepLength,
    @Setting(value = "10", positive = true, doc = "The wealth at first.") double initialState,
    @Setting(value = "1", doc = "The risky asset's expected return (mu).") double drift,
    @Setting(value = "2", positive = true, doc = "Its volatility.") double sigma,
    @Setting(value = "0.8", doc = "The riskless return (r).") double rate,
    @Setting(value = "1.2", min = 0, doc = "The rate at which utility is discounted (rho).")
        double discountRate,
    @Setting(value = "0.4", positive = true, max = 0.99, doc = "The relative risk aversion (eta).")
        double riskAversion,
    @Setting(
            value = "0.01",
            positive = true,
            doc = "The weight of what is left at the end (epsilon).")
        double bequest)
    implements ModelSettings, Serializable {

  @Override
  public ValueProblem build(InputFiles inputs) {
    return ValueProblem.of(new WealthProcess(this), "");
  }

  /**
   * Wealth under Merton's policy. A step multiplies it by a normal factor, cut off at ruin, so the
   * value at each time is a multiple of the utility U(x) = x^(1 - eta) / (1 - eta). The last step's
   * reward includes the bequest.
   */
  static final class WealthProcess implements RewardProcess, StepDerivative, ExactValue {
    private static final long serialVersionUID = 1;
    private static final int QUADRATURE_NODES = 4000;
    private static final double TAIL = 9;

    private final Merton terms;
    private final double power;
    private final double discount;
    private final double spread;
    private final double bequest;

    /**
     * For each time: the factor's mean, the step's reward in units of U, and the value in units of
     * U.
     */
    private final double[] growth;

    private final double[] consumed;
    private final double[] worth;

    WealthProcess(Merton terms) {
      this.terms = terms;
      double length = terms.stepLength();
      power = 1 - terms.riskAversion();
      discount = StrictMath.exp(-terms.discountRate() * length);
      spread = risky() * terms.sigma() * Math.sqrt(length);
      bequest = StrictMath.pow(terms.bequest(), terms.riskAversion());
      growth =
          Vectors.of(
              horizon(),
              time ->
                  1
                      + (risky() * (terms.drift() - terms.rate())
                              + terms.rate()
                              - 1 / annuity(time))
                          * length);
      consumed =
          Vectors.of(horizon(), time -> discount * length * StrictMath.pow(annuity(time), -power));
      worth = new double[horizon()];
      for (int time = horizon() - 1; time >= 0; time--) {
        worth[time] =
            consumed[time]
                + discount
                    * (time + 1 < horizon() ? worth[time + 1] : bequest)
                    * meanPower(growth[time]);
      }
    }

    /** Returns the share of wealth in the risky asset, p*. */
    double risky() {
      return (terms.drift() - terms.rate())
          / (terms.sigma() * terms.sigma() * terms.riskAversion());
    }

    double nu() {
      return (terms.discountRate()
              - power * (terms.rate() + risky() * (terms.drift() - terms.rate()) / 2))
          / terms.riskAversion();
    }

    /** Returns f(t), wealth over the rate of consumption. */
    double annuity(int time) {
      double left = (horizon() - time) * terms.stepLength();
      return (nu() == 0 ? left : -StrictMath.expm1(-nu() * left) / nu())
          + terms.bequest() * StrictMath.exp(-nu() * left);
    }

    /**
     * Returns E max(factor, 0)^power by the midpoint rule, with the nodes crowded towards ruin if
     * it is within reach.
     */
    private double meanPower(double mean) {
      double size = Math.abs(spread);
      if (size == 0 || mean + TAIL * size <= 0) {
        return StrictMath.pow(Math.max(0, mean), power);
      }
      double lowest = Math.max(-TAIL, -mean / size);
      double sum = 0;
      for (int k = 0; k < QUADRATURE_NODES; k++) {
        double place = (k + 0.5) / QUADRATURE_NODES;
        double z = lowest + (TAIL - lowest) * place * place;
        sum += StrictMath.pow(mean + size * z, power) * StandardNormal.density(z) * 2 * place;
      }
      return sum * (TAIL - lowest) / QUADRATURE_NODES;
    }

    private double utility(double wealth) {
      return FastMath.pow(Math.max(0, wealth), power) / power;
    }

    @Override
    public int horizon() {
      return terms.steps();
    }

    @Override
    public double discount() {
      return discount;
    }

    @Override
    public double[] start(RandomStream random) {
      return new double[] {terms.initialState()};
    }

    @Override
    public double step(int time, double[] state, RandomStream random) {
      Slopes step = differentiate(time, state[0], random);
      state[0] = step.next();
      return step.reward();
    }

    @Override
    public Slopes differentiate(int time, double state, RandomStream random) {
      double factor = Math.max(0, growth[time] + spread * random.nextGaussian());
      double reward =
          consumed[time] * utility(state)
              + (time + 1 == horizon() ? discount * bequest * utility(state * factor) : 0);
      return new Slopes(state * factor, reward, factor, power * reward / state);
    }

    @Override
    public boolean isPositive() {
      return true;
    }

    @Override
    public double value(int time, double[] state) {
      return worth[time] * utility(state[0]);
    }
  }
}
