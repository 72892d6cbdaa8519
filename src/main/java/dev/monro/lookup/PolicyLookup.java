package dev.monro.lookup;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.control.DecisionRule;
import dev.monro.control.approximate.Approximate;
import dev.monro.control.approximate.GreedyRule;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.StateIndex;
import dev.monro.control.vector.VectorModel;
import dev.monro.input.format.DecimalMark;
import dev.monro.input.transitions.StateBins;
import dev.monro.job.ModelCheck;
import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.job.Registry;
import dev.monro.model.VectorProcess;
import dev.monro.network.FeedbackPolicy;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The actions of a result's recommended policy. A table is read for them. A fitted rule needs its
 * model too, to know what each state offers, so that is built again from the job.
 */
public final class PolicyLookup {
  private final Result result;
  private final Manifest.Line line;
  private final int replication;
  private final List<String> settings;
  private @Nullable UnaryOperator<String> rule;

  /**
   * Takes also the scenario, if there are several, and {@code KEY=VALUE} settings for a model whose
   * files have moved.
   */
  public PolicyLookup(Result result, @Nullable String scenario, List<String> settings) {
    if (result.manifest().hasKeys()) {
      throw new BadInputException(
          result.folder()
              + " has a policy for each key. Read them with monro sql, as in \"select * from"
              + " decisions join policy using (scenario)\".");
    }
    List<Manifest.Line> winners = result.winners();
    List<String> names = winners.stream().map(Manifest.Line::scenario).toList();
    if (scenario == null ? names.size() > 1 : !names.contains(scenario)) {
      throw new BadInputException(
          result.folder()
              + " has the scenarios "
              + Wording.some(names.stream().map(Wording::quote).toList(), 8)
              + ". Name one with --scenario.");
    }
    Manifest.Line winner = winners.get(scenario == null ? 0 : names.indexOf(scenario));
    this.result = result;
    this.line = winner;
    this.settings = settings;
    this.replication =
        result.rows(ResultTable.RECOMMENDED).stream()
            .filter(
                row ->
                    row.belongsTo(winner)
                        && (isNetwork() || winner.kind().equals(Registry.DECISION.name())))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        result.folder()
                            + " recommends no policy. Name the result of a decision process or a"
                            + " network."))
            .replication();
  }

  private boolean isNetwork() {
    return line.kind().equals(Registry.NETWORK.name());
  }

  private Map<String, double[]> coefficients() {
    Map<String, DoubleStream.Builder> numbers = new HashMap<>();
    forEach(
        ResultTable.COEFFICIENTS,
        row ->
            numbers
                .computeIfAbsent(row.text("feature"), name -> DoubleStream.builder())
                .add(row.number("value")));
    return numbers.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, named -> named.getValue().build().toArray()));
  }

  /** Returns what gives a network's controls at some levels. */
  private UnaryOperator<String> feedback() {
    FeedbackPolicy policy = FeedbackPolicy.of(coefficients());
    int buffers = policy.slopes()[0].length;
    return state -> {
      double[] levels =
          Stream.of(StateNames.coordinates(state)).mapToDouble(DecimalMark.POINT::parse).toArray();
      if (levels.length != buffers
          || !Arrays.stream(levels).allMatch(level -> level >= 0 && level < 1e30)) {
        throw new BadInputException(
            Wording.quote(state)
                + " is not a state of this network. Write "
                + Wording.count(buffers, "level")
                + " of 0 or more, with commas between.");
      }
      return Arrays.stream(policy.at(levels))
          .mapToObj(rate -> Wording.number(rate, 10))
          .collect(Collectors.joining(","));
    };
  }

  private void forEach(ResultTable table, Consumer<ResultRow> action) {
    result.forEach(
        table,
        row -> {
          if (row.belongsTo(line) && row.replication() == replication) {
            action.accept(row);
          }
        });
  }

  /**
   * Returns the action for each state, at a step of a finite horizon; null where the policy has
   * none.
   */
  public List<@Nullable String> actions(List<String> states, int step) {
    if (isNetwork() || line.type().equals(RegistryEntries.of(Approximate.class).name())) {
      UnaryOperator<String> fitted = rule != null ? rule : isNetwork() ? feedback() : rebuild();
      rule = fitted;
      return states.stream()
          .map(fitted)
          .<@Nullable String>map(action -> action.isEmpty() ? null : action)
          .toList();
    }
    Set<String> wanted = states.stream().flatMap(StateNames::spellings).collect(Collectors.toSet());
    Map<String, String> found = new HashMap<>();
    forEach(
        ResultTable.POLICY,
        row -> {
          if (row.get("time") != null && row.number("time") != step) {
            return;
          }
          String name = row.text("state");
          if (wanted.contains(name)) {
            found.put(name, row.text("action"));
          }
          StateBins.within(name, states)
              .forEach(number -> found.putIfAbsent(number, row.text("action")));
        });
    return states.stream()
        .<@Nullable String>map(
            state ->
                StateNames.spellings(state)
                    .map(found::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null))
        .toList();
  }

  private VectorModel model() {
    Manifest manifest = result.manifest();
    List<String> all = new ArrayList<>();
    result.rows(ResultTable.SCENARIOS).stream()
        .filter(
            row ->
                row.text("scenario").equals(line.scenario())
                    && row.text("key").startsWith("problem."))
        .forEach(row -> all.add(row.text("key") + "=" + row.text("value")));
    all.addAll(settings);
    Plan plan =
        Planner.parse(
            new ObjectMapper()
                .valueToTree(
                    Map.of(
                        "problem",
                        requireNonNull(manifest.job().get("problem")),
                        "methods",
                        Map.of("rule", Map.of("type", line.type()))))
                .toString(),
            Location.of(requireNonNullElse(manifest.jobFolder(), ".")),
            all);
    plan.inputs()
        .forEach(
            (name, digest) -> {
              if (!digest.equals(manifest.inputs().getOrDefault(name, digest))) {
                throw new BadInputException(
                    Wording.quote(name)
                        + " has changed since the policy was fitted. Restore it, or run the job"
                        + " again.");
              }
            });
    return (VectorModel) plan.scenarios().get(0).problem().model();
  }

  /** Returns what gives a state's action, which is empty at an end. */
  private UnaryOperator<String> rebuild() {
    Map<String, double[]> numbers = coefficients();
    VectorModel model = model();
    VectorProcess process = model.process();
    DecisionRule fitted = numbers.isEmpty() ? model.usualRule() : GreedyRule.of(numbers);
    DecisionRule.Chooser chooser = fitted.chooser();
    return name -> {
      int[] state = coordinates(model, fitted, name);
      return ModelCheck.trying(
          () -> {
            int[] offered = process.actions(state);
            return offered.length == 0
                ? ""
                : process.actionName(chooser.action(state, offered, StateIndex.hash(state)));
          });
    };
  }

  private static int[] coordinates(VectorModel model, DecisionRule rule, String name) {
    String[] parts = StateNames.coordinates(name);
    ModelHints hints = ModelHints.of(model.process());
    try {
      int[] state =
          IntStream.range(0, parts.length)
              .map(i -> hints.coordinate(parts[i], label -> rule.hasLabel(i, label)))
              .toArray();
      if (state.length == model.coordinates(0).length) {
        for (int i = 0; i < state.length; i++) {
          if (!rule.admits(i, state[i])) {
            throw new BadInputException(
                "The policy never met "
                    + Wording.quote(parts[i])
                    + " at that place of a state, so it has no action for "
                    + Wording.quote(name)
                    + ". Spell it as the states in recommended.csv do.");
          }
        }
        return state;
      }
    } catch (NumberFormatException notAState) { // Reported below.
    }
    throw new BadInputException(
        Wording.quote(name)
            + " is not a state of this model. Write one such as "
            + Wording.quote(model.stateName(0))
            + ".");
  }
}
