package dev.monro.input.transitions;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.InitialStates;
import dev.monro.control.TabularModel;
import dev.monro.control.TransitionLog;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableOptions;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the states that a job names, and reads the small tables that say something of each state.
 */
final class StateTables {
  private static final double MOST_ROUNDING = 0.011;
  private final List<String> names;
  private final TableOptions reading;
  private final InputFiles inputs;
  private final Map<String, Integer> numbers = new HashMap<>();

  private record Entry(String state, String action, double number, long position)
      implements Serializable {}

  StateTables(List<String> names, TableOptions reading, InputFiles inputs) {
    this.names = names;
    this.reading = reading;
    this.inputs = inputs;
  }

  /** Returns a state's number, or -1. */
  private int find(String name) {
    if (numbers.isEmpty()) {
      names.forEach(own -> numbers.put(LabelIndex.key(own), numbers.size()));
    }
    return numbers.getOrDefault(LabelIndex.key(name), -1);
  }

  private String unknown(String name) {
    return Wording.quote(name)
        + ", which is not a state of the table. "
        + Wording.suggestion(name, names.subList(0, Math.min(1000, names.size())));
  }

  int[] named(String key, @Nullable List<String> given) {
    return requireNonNullElse(given, List.<String>of()).stream()
        .mapToInt(
            name -> {
              if (find(name) < 0) {
                throw BadInputException.about(key, "names " + unknown(name));
              }
              return find(name);
            })
        .distinct()
        .toArray();
  }

  /** Returns the law in a table of states and probabilities. */
  InitialStates initialStates(String file, TabularModel model, StateBins bins) {
    InputTable table =
        InputTable.open(
            inputs.table("initial-states", file),
            List.of("state"),
            List.of("probability"),
            reading,
            inputs);
    String remedy = "The initial states need the columns state and probability.";
    double[] weights = new double[names.size()];
    Set<String> seen = new HashSet<>();
    for (Entry entry :
        entries(table, table.column("state", remedy), -1, table.column("probability", remedy))) {
      if (entry.number == 0) {
        continue;
      }
      int state = find(bins.label(entry.state));
      if (state < 0) {
        throw table.error(entry.position, "the row names " + unknown(entry.state));
      }
      String complaint =
          entry.number < 0
              ? " has a negative probability. Write one from 0 to 1."
              : !seen.add(LabelIndex.key(entry.state))
                  ? " is named again. Keep one row for it."
                  : model.actions(state) == 0
                      ? " has no action, so nothing can start there. Delete the row."
                      : "";
      if (!complaint.isEmpty()) {
        throw table.error(entry.position, "state " + Wording.quote(entry.state) + complaint);
      }
      weights[state] += entry.number;
    }
    double sum = Arrays.stream(weights).sum();
    if (Math.abs(sum - 1) > MOST_ROUNDING) {
      throw table.headerError(
          "the probabilities sum to " + Wording.number(sum) + ". Make them sum to 1.");
    }
    return InitialStates.weighted(weights, false);
  }

  /**
   * Returns what ending in each state earns, in the sign of the main table; 0 where no row says.
   */
  double[] terminalRewards(String file, Goal goal) {
    InputTable table =
        InputTable.open(
            inputs.table("terminal-reward", file),
            List.of("state"),
            List.of("reward", "cost"),
            reading,
            inputs);
    String remedy = "The table needs the columns state, and reward or cost.";
    boolean costs = table.find("cost") >= 0 && (goal == Goal.MINIMIZE || table.find("reward") < 0);
    double sign = costs == (goal == Goal.MINIMIZE) ? 1 : -1;
    if (sign < 0) {
      inputs.note(
          file
              + " has "
              + (costs
                  ? "costs, which are taken from the rewards."
                  : "rewards, which are taken from the costs."));
    }
    double[] rewards = new double[names.size()];
    BitSet seen = new BitSet();
    for (Entry entry :
        entries(
            table,
            table.column("state", remedy),
            -1,
            table.column(costs ? "cost" : "reward", remedy))) {
      int state = find(entry.state);
      if (state < 0 || seen.get(state)) {
        throw table.error(
            entry.position,
            "the row names "
                + (state < 0
                    ? unknown(entry.state)
                    : Wording.quote(entry.state) + " again. Keep one row for it."));
      }
      seen.set(state);
      rewards[state] = sign * entry.number;
    }
    return rewards;
  }

  /**
   * Adds the policy of a file. What a log cannot value, or the table does not say of it, is left to
   * the logged behaviour.
   */
  BoundaryConditions withCurrent(BoundaryConditions conditions, String file, TabularModel model) {
    InputTable table =
        InputTable.open(
            inputs.table("current-policy", file),
            List.of("state", "action"),
            List.of("probability"),
            reading,
            inputs);
    String remedy = "A policy needs the columns state and action, and perhaps probability.";
    int[] first = model.layout().firstPair();
    double[] probabilities = new double[first[model.states()]];
    double[] sums = new double[model.states()];
    BitSet unlogged = new BitSet();
    boolean log = model instanceof TransitionLog;
    for (Entry entry :
        entries(
            table,
            table.column("state", remedy),
            table.column("action", remedy),
            table.find("probability"))) {
      int state = find(entry.state);
      if (state < 0 && !log) {
        throw table.error(entry.position, "the row names " + unknown(entry.state));
      }
      if (state < 0 || model.actions(state) == 0 || entry.number == 0) {
        continue;
      }
      List<String> offered =
          IntStream.range(0, model.actions(state))
              .mapToObj(action -> LabelIndex.key(model.actionName(state, action)))
              .toList();
      int action = offered.indexOf(LabelIndex.key(entry.action));
      sums[state] += entry.number;
      if (entry.number < 0 || sums[state] > 1 + MOST_ROUNDING || (action < 0 && !log)) {
        throw table.error(
            entry.position,
            "state "
                + Wording.quote(entry.state)
                + (action < 0 && !log
                    ? " does not offer "
                        + Wording.quote(entry.action)
                        + ". "
                        + Wording.suggestion(entry.action, offered)
                    : " needs one action, or several whose probabilities sum to 1. Mend its"
                        + " rows."));
      }
      if (action < 0) {
        unlogged.set(state);
      } else {
        probabilities[first[state] + action] += entry.number;
      }
    }
    BitSet untried = (BitSet) unlogged.clone();
    double[] fallback =
        model instanceof TransitionLog logged
            ? logged.behaviour()
            : Vectors.of(probabilities.length, pair -> 1);
    for (int state = 0; state < model.states(); state++) {
      if (sums[state] == 0 ? !log && model.actions(state) > 1 : sums[state] < 1 - MOST_ROUNDING) {
        throw table.headerError(
            "state "
                + Wording.quote(names.get(state))
                + (sums[state] == 0
                    ? " has no row. Add its action."
                    : " has probabilities that sum to "
                        + Wording.number(sums[state])
                        + ". Make them sum to 1."));
      }
      unlogged.set(state, unlogged.get(state) || (sums[state] == 0 && model.actions(state) > 1));
      double known = Arrays.stream(probabilities, first[state], first[state + 1]).sum();
      for (int pair = first[state]; pair < first[state + 1]; pair++) {
        probabilities[pair] = known == 0 ? fallback[pair] : probabilities[pair] / known;
      }
    }
    if (Arrays.stream(sums).sum() == 0) {
      throw table.headerError(
          "no row names a state in which the model has an action. States are named like "
              + Wording.quote(names.get(0))
              + ".");
    }
    if (!unlogged.isEmpty()) {
      inputs.note(
          "In "
              + Wording.count(unlogged.cardinality(), "state")
              + " the current policy names no action, or one that the log never tried, so what the"
              + " log did try stands in for it: "
              + Wording.some(
                  unlogged.stream().mapToObj(names::get).map(Wording::quote).toList(), 10)
              + ".");
    }
    return conditions.withCurrent(probabilities, untried);
  }

  private static List<Entry> entries(InputTable table, int state, int action, int number) {
    return table.rows(
        row ->
            new Entry(
                row.label(state),
                action < 0 ? "" : row.label(action),
                number < 0 ? 1 : row.number(number),
                row.position()));
  }
}
