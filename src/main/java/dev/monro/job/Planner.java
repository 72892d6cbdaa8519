package dev.monro.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import dev.monro.experiment.Cell;
import dev.monro.experiment.Stopping;
import dev.monro.host.Plugin;
import dev.monro.input.Inputs;
import dev.monro.input.ModelSettings;
import dev.monro.method.Effort;
import dev.monro.method.Method;
import dev.monro.method.Problem;
import dev.monro.settings.Binder;
import dev.monro.settings.Section;
import dev.monro.settings.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a job, key by key, and makes its plan. */
final class Planner {
  private static final int USUAL_REPLICATIONS = 10;
  private static final int MOST_METHODS = 100;
  private static final long MOST_RUNS = 100_000_000;
  private static final double MOST_TRANSITIONS = 1e15;

  private final String file;
  private final Inputs inputs;
  private final @Nullable Problem given;

  /** Scenarios that differ only in their methods share one problem. */
  private final Map<ModelSettings, Problem> problems = new HashMap<>();

  private final List<Map<String, Object>> resolved = new ArrayList<>();
  private final StringBuilder identity = new StringBuilder();
  private int cells;

  Planner(String file, Inputs inputs, @Nullable Problem given) {
    this.file = file;
    this.inputs = inputs;
    this.given = given;
  }

  Plan plan(String name, Config job, List<String> methodOrder) {
    Section root = Section.root(job, file);
    Sweep sweep = new Sweep(root);
    List<Scenario<?, ?>> scenarios = new ArrayList<>();
    for (Sweep.Choice choice : sweep.choices(job)) {
      scenarios.add(scenario(choice.label(), Section.root(choice.job(), file), methodOrder));
    }
    Map<String, Object> first = resolved.get(0);
    if (!sweep.resolved().isEmpty()) {
      first.put("sweep", sweep.resolved());
    }
    Plan plan =
        new Plan(
            name,
            List.copyOf(scenarios),
            first,
            UUID.nameUUIDFromBytes(identity.toString().getBytes(UTF_8)).toString(),
            inputs.digests(),
            inputs.notes());
    if (plan.replications() > MOST_RUNS) {
      throw root.error(
          "replications",
          "makes "
              + Words.count(plan.replications(), "run")
              + " over all scenarios and methods, and the limit is "
              + Words.count(MOST_RUNS, "run")
              + ". Split the job.");
    }
    return plan;
  }

  private Scenario<?, ?> scenario(String label, Section root, List<String> methodOrder) {
    for (String key : List.of("budget", "iterations", "checkpoints")) {
      if (root.get(key) != null) {
        throw root.error(
            key,
            "is not a known key here: it belongs to a method. Write methods."
                + (methodOrder.isEmpty() ? "best" : methodOrder.get(0))
                + "."
                + key
                + ".");
      }
    }
    JobSettings settings =
        Binder.bind(
            root,
            JobSettings.class,
            given == null ? List.of("problem", "methods", "sweep") : List.of("methods", "sweep"));
    Map<String, Object> job = Binder.unbind(settings);
    Map<String, Object> described = new LinkedHashMap<>();
    Problem problem = given != null ? given : problem(root, described);
    job.put("problem", described);
    resolved.add(job);
    identity.append(
        List.of(label, settings.seed(), String.valueOf(settings.scoringSamples()), described));
    Section methods = root.section("methods");
    if (methods.keys().size() > MOST_METHODS) {
      throw root.error(
          "methods",
          "has more than the limit of " + MOST_METHODS + ". Use a sweep, or split the job.");
    }
    List<String> labels =
        Stream.concat(methodOrder.stream(), methods.keys().stream())
            .distinct()
            .filter(key -> methods.get(key) != null)
            .toList();
    labels.stream()
        .filter(
            key ->
                !methodOrder.isEmpty()
                    && !methodOrder.contains(key)
                    && methods.section(key).get("type") == null
                    && Registry.kindOf(problem).namedBy(key).isEmpty())
        .forEach(
            key ->
                inputs.note(
                    "The job file has no method "
                        + Words.quote(key)
                        + ", so one is added. If that is a typo: "
                        + Words.suggestion(key, methodOrder)));
    return withMethods(
        label,
        described.getOrDefault("model", "given").toString(),
        Registry.kindOf(problem),
        problem,
        settings,
        methods,
        labels,
        job);
  }

  private Problem problem(Section root, Map<String, Object> described) {
    if (root.get("problem") == null) {
      throw root.error(
          "problem", "is missing. Add problem { model = ... }; monro list shows the models.");
    }
    Section section = root.section("problem");
    List<String> known = Registry.names(Registry.MODELS);
    ConfigValue named = section.get("model");
    if (named == null) {
      throw section.error("model", "is missing. The choices are " + Words.some(known, 30) + ".");
    }
    String name = named.unwrapped().toString();
    ModelSettings model =
        Registry.find(Registry.MODELS, name)
            .<ModelSettings>map(type -> Binder.bind(section, type, List.of("model")))
            .or(() -> Plugin.load(name, section))
            .orElseThrow(
                () ->
                    section.error(
                        "model",
                        "is "
                            + Words.quote(name)
                            + ", which is not a known model. "
                            + (name.contains(".")
                                ? "If it is your class, name its jar with --jars."
                                : Words.suggestion(name, known))));
    described.put("model", name);
    described.putAll(model instanceof Plugin plugin ? plugin.describe() : Binder.unbind(model));
    return problems.computeIfAbsent(model, settings -> section.blame(() -> settings.build(inputs)));
  }

  private <P extends Problem, S> Scenario<P, S> withMethods(
      String label,
      String model,
      Kind<P, S> kind,
      Problem any,
      JobSettings settings,
      Section methods,
      List<String> labels,
      Map<String, Object> job) {
    P problem = kind.problem().cast(any);
    Map<String, Object> described = new LinkedHashMap<>();
    job.put("methods", described);
    List<Cell<P, S>> planned = new ArrayList<>();
    for (String key :
        labels.isEmpty() ? List.of(Registry.entry(kind.best().apply(problem)).name()) : labels) {
      Section section = methods.section(key);
      Class<? extends Method<P, S>> type = kind.method(problem, key, section);
      Method<P, S> method =
          Binder.bind(
              section,
              type,
              Stream.concat(Stream.of("type"), Binder.names(Stopping.class).stream()).toList());
      Stopping stopping = Binder.pick(section, Stopping.class);
      Effort effort = section.blame(() -> method.effort(problem));
      int replications =
          stopping.replications() != null
              ? stopping.replications()
              : requireNonNullElse(
                  settings.replications(), effort.isDeterministic() ? 1 : USUAL_REPLICATIONS);
      Cell<P, S> cell =
          new Cell<>(
              cells++,
              key,
              Registry.entry(type).name(),
              method,
              stopping,
              effort,
              settings.seed(),
              replications);
      if (cell.plannedBudget() > MOST_TRANSITIONS) {
        throw methods.error(
            key,
            "would simulate "
                + Words.number(cell.plannedBudget(), 2)
                + " transitions in one replication, and the limit is 1e15. Lower its samples,"
                + " iterations or budget.");
      }
      planned.add(cell);
      described.put(key, describe(cell));
    }
    return new Scenario<>(label, model, kind, problem, settings, List.copyOf(planned));
  }

  private Map<String, Object> describe(Cell<?, ?> cell) {
    Map<String, Object> values = new LinkedHashMap<>(Map.of("type", cell.type()));
    values.putAll(Binder.unbind(cell.method()));
    values.putAll(Binder.unbind(cell.stopping()));
    if (cell.stopping().budget() == null) {
      values.put("iterations", cell.stopping().iterationLimit(cell.effort()));
    }
    values.remove("replications");
    identity.append(cell.label()).append(values);
    values.put("replications", cell.replications());
    return values;
  }
}
