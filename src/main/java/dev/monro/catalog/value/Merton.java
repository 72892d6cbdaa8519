package dev.monro.catalog.value;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.io.Serializable;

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
}
