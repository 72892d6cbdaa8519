package dev.monro.catalog.inventory;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.vector.VectorModel;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.math.Vectors;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import org.apache.commons.math3.distribution.IntegerDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;

/** The model of Zipkin, "Old and New Methods for Lost-Sales Inventory Systems". */
@RegistryEntry(
    name = "lost-sales",
    doc =
        "Order stock that arrives after a lead time, where demand that is not met is lost; for the"
            + " least average cost.")
public record LostSales(
    @Setting(value = "2", min = 1, max = 50, doc = "The periods that an order takes.") int leadTime,
    @Setting(value = "poisson", doc = "The law of a period's demand; the geometric starts at 0.")
        Demand demand,
    @Setting(value = "5", min = 0.01, max = 100, doc = "Its mean.") double meanDemand,
    @Setting(value = "4", positive = true, max = 1e6, doc = "The cost of a unit that is lost.")
        double penalty,
    @Setting(
            value = "1",
            min = 1e-3,
            max = 1e6,
            doc = "The cost of a unit that is left at the end of a period.")
        double holdingCost)
    implements ModelSettings {
  /** The laws of demand. */
  public enum Demand {
    POISSON,
    GEOMETRIC
  }

  private IntegerDistribution over(int periods) {
    return demand == Demand.POISSON
        ? new PoissonDistribution(null, periods * meanDemand, 1e-15, 100_000)
        : new PascalDistribution(null, periods, 1 / (1 + meanDemand));
  }

  /**
   * By Morton's bounds, no optimal order exceeds the newsvendor's for one period, or lifts the
   * stock and the orders above that for the lead time and one more.
   */
  @Override
  public DecisionProblem build(InputFiles inputs) {
    double fractile = penalty / (penalty + holdingCost);
    IntegerDistribution one = over(1);
    return VectorModel.problem(
        new LostSalesProcess(
            leadTime,
            Vectors.of(1 + one.inverseCumulativeProbability(1 - 1e-14), one::probability),
            penalty,
            holdingCost,
            one.inverseCumulativeProbability(fractile),
            over(leadTime + 1).inverseCumulativeProbability(fractile)),
        Criterion.average());
  }
}
