package dev.monro.catalog.queue;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.math.Scalars;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.function.ObjDoubleConsumer;

/** Example 1 of Borkar and Konda. */
@RegistryEntry(
    name = "admission-queue",
    doc = "Admit or reject arrivals at one queue, to minimize waiting and rejection costs.")
public record AdmissionQueue(
    @Setting(value = "10", min = 1, max = 1e7, doc = "The longest queue.") int capacity,
    @Setting(
            value = "0.65",
            min = 0,
            max = 1,
            doc = "The probability that a step is an arrival, and not a service.")
        double arrival,
    @Setting(value = "10", doc = "The cost of a step with the door shut; each customer costs 1.")
        double rejectionCost,
    @Inline Criterion criterion)
    implements ModelSettings, DecisionProcess, TransitionLaw {

  @Override
  public DecisionProblem build(InputFiles inputs) {
    return new DecisionProblem(this, criterion.orDiscount(0.99));
  }

  @Override
  public int states() {
    return capacity + 1;
  }

  @Override
  public int actions(int length) {
    return 2;
  }

  @Override
  public Goal goal() {
    return Goal.MINIMIZE;
  }

  @Override
  public String actionName(int length, int action) {
    return action == 0 ? "admit" : "reject";
  }

  /** Takes 1 for an arrival and 0 for a service, and does not branch on it. */
  private Move move(int length, int action, int arrivals) {
    return new Move(
        Math.max(0, Math.min(capacity, length - 1 + ((2 - action) & -arrivals))),
        length + action * rejectionCost);
  }

  @Override
  public Move step(int length, int action, RandomStream random) {
    return move(length, action, Scalars.exceeds(arrival, random.nextDouble()));
  }

  @Override
  public void moves(int length, int action, ObjDoubleConsumer<Move> each) {
    each.accept(move(length, action, 1), arrival);
    each.accept(move(length, action, 0), 1 - arrival);
  }
}
