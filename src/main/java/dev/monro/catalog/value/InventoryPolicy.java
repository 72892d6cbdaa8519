package dev.monro.catalog.value;

import dev.monro.catalog.value.Inventory.InventoryProcess;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.model.ExactObjective;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.PolicyFamily;
import dev.monro.model.RewardProcess;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import java.util.List;

/** The inventory model with its two levels as parameters. */
@RegistryEntry(
    name = "inventory-policy",
    doc = "Choose the reorder point and the order-up-to level, starting from those given.")
public record InventoryPolicy(@Inline Inventory inventory)
    implements ModelSettings, PolicyFamily, ExactObjective {
  @Override
  public SimulationProblem build(InputFiles inputs) {
    inventory.checkLevels();
    double scale = 1 / inventory.demandRate();
    return new SimulationProblem(
        this,
        List.of(
            Parameter.of("reorder-point", inventory.reorderPoint()).withScale(scale),
            Parameter.of("order-up-to", inventory.orderUpTo()).withScale(scale)),
        Goal.MINIMIZE);
  }

  @Override
  public RewardProcess at(double[] levels) {
    return new InventoryProcess(inventory, levels[0], levels[1]);
  }

  @Override
  public long transitions() {
    return inventory.horizon();
  }

  @Override
  public double objective(double[] levels) {
    return new InventoryProcess(inventory, levels[0], levels[1])
        .value(0, new double[] {inventory.initialState()});
  }
}
