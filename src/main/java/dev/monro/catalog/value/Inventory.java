package dev.monro.catalog.value;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.io.Serializable;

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
}
