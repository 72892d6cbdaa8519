package dev.monro.catalog.value;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.math.PiecewiseLinear;
import dev.monro.math.Vectors;
import dev.monro.model.ExactValue;
import dev.monro.model.RewardProcess;
import dev.monro.random.RandomStream;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Section 5.2: an (s, S) policy with exponential demand, backorders and no lead time. */
@RegistryEntry(name = "inventory", doc = "The expected cost of an (s, S) inventory policy.")
public record Inventory(
    @Setting(value = "5", min = 1, max = ValueProblem.MOST_STEPS, doc = "The periods.") int horizon,
    @Setting(value = "0.9", min = 0, max = 1, doc = "What a cost is worth one period earlier.")
        double discount,
    @Setting(value = "0.2", positive = true, doc = "One over a period's mean demand (lambda).")
        double demandRate,
    @Setting(value = "3", doc = "The cost of a unit in stock for a period.") double holdingCost,
    @Setting(value = "5", doc = "The cost of a unit short for a period.") double shortageCost,
    @Setting(value = "3", doc = "The cost of a unit ordered.") double orderCost,
    @Setting(value = "5", doc = "The cost of placing an order (K).") double fixedCost,
    @Setting(value = "5", doc = "An order is placed at or below this level (s).")
        double reorderPoint,
    @Setting(value = "15", doc = "The level that an order restores (S).") double orderUpTo,
    @Setting(value = "10", doc = "The stock at first.") double initialState)
    implements ModelSettings, Serializable {

  @Override
  public ValueProblem build(InputFiles inputs) {
    checkLevels();
    return ValueProblem.of(
        new InventoryProcess(this, reorderPoint, orderUpTo),
        "the order jumps at the reorder point");
  }

  void checkLevels() {
    if (reorderPoint >= orderUpTo) {
      throw BadInputException.about(
          "reorder-point",
          "is " + Wording.number(reorderPoint) + ", which is not below order-up-to. Lower it.");
    }
  }

  /**
   * Stock under an (s, S) policy. Its exact value comes from W(y), the mean next value from stock
   * y: at and below s the value is a broken line, so W(s) has a closed form, and above s it solves
   * W' = lambda (V - W) on a fine grid.
   */
  static final class InventoryProcess implements RewardProcess, ExactValue {
    private static final long serialVersionUID = 1;
    private static final int NODES = 4000;

    private final Inventory terms;
    private final double reorderPoint;
    private final double orderUpTo;
    private transient @Nullable List<DoubleUnaryOperator> futures;

    InventoryProcess(Inventory terms, double reorderPoint, double orderUpTo) {
      this.terms = terms;
      this.reorderPoint = Math.min(reorderPoint, orderUpTo);
      this.orderUpTo = orderUpTo;
    }

    @Override
    public int horizon() {
      return terms.horizon();
    }

    @Override
    public double discount() {
      return terms.discount();
    }

    @Override
    public double[] start(RandomStream random) {
      return new double[] {terms.initialState()};
    }

    private double carrying(double stock) {
      return stock > 0 ? terms.holdingCost() * stock : -terms.shortageCost() * stock;
    }

    private double cost(double stock) {
      return carrying(stock)
          + (stock <= reorderPoint && stock < orderUpTo
              ? terms.fixedCost() + terms.orderCost() * (orderUpTo - stock)
              : 0);
    }

    private double afterOrder(double stock) {
      return stock <= reorderPoint ? orderUpTo : stock;
    }

    @Override
    public double step(int time, double[] state, RandomStream random) {
      double cost = cost(state[0]);
      state[0] = afterOrder(state[0]) - random.nextExponential() / terms.demandRate();
      return cost;
    }

    @Override
    public double value(int time, double[] state) {
      return cost(state[0]) + discount() * futures().get(time).applyAsDouble(afterOrder(state[0]));
    }

    private synchronized List<DoubleUnaryOperator> futures() {
      if (futures == null) {
        double top = Math.max(orderUpTo, terms.initialState()) + 1 / terms.demandRate();
        double[] grid =
            DoubleStream.concat(
                    IntStream.rangeClosed(0, NODES)
                        .mapToDouble(k -> reorderPoint + (top - reorderPoint) * k / NODES),
                    DoubleStream.of(0).filter(kink -> kink > reorderPoint))
                .sorted()
                .distinct()
                .toArray();
        List<DoubleUnaryOperator> found = new ArrayList<>(List.of(stock -> 0));
        while (found.size() < horizon()) {
          found.add(0, earlier(found.get(0), grid));
        }
        futures = found;
      }
      return futures;
    }

    private DoubleUnaryOperator earlier(DoubleUnaryOperator later, double[] grid) {
      double mean = 1 / terms.demandRate();
      double shortage =
          reorderPoint > 0 ? mean * StrictMath.exp(-reorderPoint / mean) : mean - reorderPoint;
      double[] values =
          Vectors.of(
              grid.length, k -> carrying(grid[k]) + discount() * later.applyAsDouble(grid[k]));
      double[] future = new double[grid.length];
      future[0] =
          terms.holdingCost() * (reorderPoint - mean + shortage)
              + terms.shortageCost() * shortage
              + terms.fixedCost()
              + terms.orderCost() * (orderUpTo - reorderPoint + mean)
              + discount() * later.applyAsDouble(orderUpTo);
      for (int k = 1; k < grid.length; k++) {
        double width = (grid[k] - grid[k - 1]) / mean;
        double lost = -FastMath.expm1(-width);
        future[k] =
            (1 - lost) * future[k - 1]
                + lost * values[k - 1]
                + (values[k] - values[k - 1]) * (1 - lost / width);
      }
      return new PiecewiseLinear(grid, future);
    }
  }
}
