package dev.monro.catalog.queue;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.FigureSink;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** Example 2 of Borkar and Konda, with the capacity and arrival rate that give their table. */
@RegistryEntry(
    name = "parallel-queues",
    doc = "Route each arrival to one of two queues, to minimize holding costs.")
public record ParallelQueues(
    @Setting(value = "5", min = 1, max = 3000, doc = "The longest either queue can be.")
        int capacity,
    @Setting(value = "0.5", min = 0, max = 1, doc = "The probability that a step is an arrival.")
        double arrival,
    @Setting(
            value = "[0.3, 0.2]",
            min = 0,
            max = 1,
            doc = "The probability that it is a service at each queue; otherwise nothing happens.")
        List<Double> service,
    @Setting(value = "[10, 15]", doc = "The cost of a customer in each queue for a step.")
        List<Double> holdingCost,
    @Inline Criterion criterion)
    implements ModelSettings {
  private static final int MOST_DRAWN = 100;

  @Override
  public DecisionProblem build(InputFiles inputs) {
    if (service.size() != 2 || holdingCost.size() != 2) {
      throw BadInputException.about(
          service.size() != 2 ? "service" : "holding-cost",
          "needs two numbers, one for each queue, as in [0.3, 0.2].");
    }
    if (arrival + service.get(0) + service.get(1) > 1 + 1e-12) {
      throw BadInputException.about(
          "arrival",
          "and service sum to "
              + Wording.number(arrival + service.get(0) + service.get(1))
              + ", but they are probabilities of one step. Make the sum at most 1.");
    }
    Queues queues =
        new Queues(
            capacity + 1,
            arrival,
            service.get(0),
            service.get(1),
            holdingCost.get(0),
            holdingCost.get(1));
    return new DecisionProblem(
        queues,
        criterion.orDiscount(0.99),
        new int[0],
        (appraisal, samples, figures) -> queues.draw(appraisal.policy(), figures));
  }

  private record Queues(
      int side,
      double arrival,
      double firstService,
      double secondService,
      double firstCost,
      double secondCost)
      implements DecisionProcess, TransitionLaw {
    @Override
    public int states() {
      return side * side;
    }

    @Override
    public int actions(int state) {
      return 2;
    }

    @Override
    public Goal goal() {
      return Goal.MINIMIZE;
    }

    @Override
    public String stateName(int state) {
      return "(" + state / side + "," + state % side + ")";
    }

    @Override
    public String actionName(int state, int action) {
      return action == 0 ? "first" : "second";
    }

    private Move move(int state, int first, int second) {
      return new Move(
          Math.max(0, Math.min(side - 1, state / side + first)) * side
              + Math.max(0, Math.min(side - 1, state % side + second)),
          firstCost * Math.floorDiv(state, side) + secondCost * (state % side));
    }

    @Override
    public Move step(int state, int action, RandomStream random) {
      double event = random.nextDouble() - arrival;
      return move(
          state,
          event < 0 ? 1 - action : event < firstService ? -1 : 0,
          event < 0
              ? action
              : event >= firstService && event < firstService + secondService ? -1 : 0);
    }

    @Override
    public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
      each.accept(move(state, 1 - action, action), arrival);
      each.accept(move(state, -1, 0), firstService);
      each.accept(move(state, 0, -1), secondService);
      each.accept(move(state, 0, 0), Math.max(0, 1 - (arrival + firstService + secondService)));
    }

    void draw(Policy policy, FigureSink figures) {
      int stride = 1 + side / MOST_DRAWN;
      for (int first = 0; first < side; first += stride) {
        for (int second = 0; second < side; second += stride) {
          int action = policy.actions()[first * side + second];
          figures.point(
              FigureSink.MAP + "Where an arrival goes | second queue | first queue",
              Integer.toString(first),
              actionName(0, action),
              second,
              action);
        }
      }
    }
  }
}
