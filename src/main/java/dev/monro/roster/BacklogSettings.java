package dev.monro.roster;

import dev.monro.catalog.rbm.BoundSettings;
import dev.monro.catalog.rbm.DiscretizationScheme;
import dev.monro.catalog.rbm.Precision;
import dev.monro.input.InputFiles;
import dev.monro.settings.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of the fluid model: what a backlog and its capacity cost, and how they move. */
public record BacklogSettings(
    @Setting(value = "1", min = 0, doc = "The cost of a unit of backlog for a period.")
        double holdingCost,
    @Setting(value = Setting.AUTO, min = 0, doc = "The cost of a unit of capacity for a period; 1.")
        @Nullable Double capacityCost,
    @Setting(value = "0", doc = "The cost of a unit of backlog left at the end.")
        double terminalCost,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc =
                "The variance of a period's net input over its arrivals, beyond what the table"
                    + " shows: 2 for demand, and 1 for a history.")
        @Nullable Double dispersion,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            doc =
                "The periods that share one capacity, 1 by default; the last shift may be shorter.")
        @Nullable Integer shiftLength,
    @Setting(value = "0", min = 0, doc = "The least capacity of a shift.") List<Double> lower,
    @Setting(value = "inf", min = 0, infinite = true, doc = "The most capacity of a shift.")
        List<Double> upper,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc = "The capacity to start from; each shift's mean demand.")
        @Nullable List<Double> start,
    @Setting(value = "exact", doc = DiscretizationScheme.DOC) DiscretizationScheme scheme,
    @Setting(value = "single", doc = Precision.DOC + " So is a history.") Precision precision) {

  BoundSettings bounds() {
    return new BoundSettings(lower, upper, start);
  }

  void noteIfWaitingIsCheaper(double unitCost, InputFiles inputs) {
    if (holdingCost + terminalCost < unitCost) {
      inputs.note(
          "Leaving a unit at the end costs less than serving it, so the plan will let late demand"
              + " wait. If that is not meant, raise terminal-cost.");
    }
  }
}
