package dev.monro.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.monro.control.DecisionProblem;
import dev.monro.control.approximate.Approximate;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.host.PluginModel;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.Select;
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.JobOutline;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a job, key by key, and makes its plan. */
final class Planner {
  private static final int USUAL_REPLICATIONS = 10;
  private static final int MOST_METHODS = 100;
  private static final long MOST_RUNS = 100_000_000;
  private static final double MOST_TRANSITIONS = 1e15;

  private final JobFile file;
  private final InputFiles inputs;
  private final @Nullable Problem given;

  /** Scenarios that differ only in their methods share one problem. */
  private final Map<ModelSettings, BuiltProblem> problems = new HashMap<>();

  /** The scenarios to which each note applies. */
  private final Map<String, Set<String>> noted = new LinkedHashMap<>();

  private final List<Map<String, Object>> resolved = new ArrayList<>();
  private final StringBuilder identity = new StringBuilder();
  private final StateListing listing = new StateListing();
  private int treatments;

  private record BuiltProblem(Problem problem, List<String> notes) {}

  Planner(JobFile file, InputFiles inputs, @Nullable Problem given) {
    this.file = file;
    this.inputs = inputs;
    this.given = given;
  }

  Plan plan(String name) {
    // A sweep's keys keep the order of their lines, which is part of each scenario's label.
    ConfigSection root = ConfigSection.root(file.config(), file.name(), new JobOutline());
    Sweep sweep = new Sweep(root);
    List<Scenario<?, ?>> scenarios = new ArrayList<>();
    for (Sweep.Choice swept : sweep.choices(file.config())) {
      for (Sweep.Choice choice : naming(swept, () -> split(swept).toList())) {
        scenarios.add(
            naming(
                choice,
                () ->
                    scenario(
                        choice, ConfigSection.root(choice.job(), file.name(), file.outline()))));
      }
    }
    if (scenarios.stream().map(Scenario::isBudgeted).distinct().count() > 1) {
      throw root.error("sweep", "gives only some scenarios a budget. Give all of them one.");
    }
    Map<String, Object> first = resolved.get(0);
    Map<String, Object> swept = sweep.resolved();
    scenarios
        .get(0)
        .swept()
        .forEach(
            own ->
                swept.computeIfAbsent(
                    own.key(),
                    key ->
                        scenarios.stream()
                            .flatMap(scenario -> scenario.swept().stream())
                            .filter(value -> value.key().equals(key))
                            .map(SweptValue::text)
                            .distinct()
                            .toList()));
    if (!swept.isEmpty()) {
      first.put("sweep", swept);
    }
    Plan plan =
        new Plan(
            name,
            inputs.folder().url(),
            List.copyOf(scenarios),
            first,
            UUID.nameUUIDFromBytes(identity.toString().getBytes(UTF_8)).toString(),
            inputs.digests(),
            notes(scenarios.size()));
    if (plan.replications() > MOST_RUNS) {
      throw root.error(
          "replications",
          "makes "
              + Wording.count(plan.replications(), "run")
              + " over all scenarios and methods, and the limit is "
              + Wording.count(MOST_RUNS, "run")
              + ". Split the job.");
    }
    return plan;
  }

  /** Does some work on a scenario, and names the scenario in any complaint. */
  private static <T> T naming(Sweep.Choice choice, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw choice.values().isEmpty()
          ? e
          : new BadInputException(
              e.getMessage()
                  + " This is in the scenario "
                  + Wording.printable(choice.label())
                  + ".");
    }
  }

  /** Returns the scenarios that a built-in model makes of one. */
  private Stream<Sweep.Choice> split(Sweep.Choice choice) {
    ConfigSection section =
        ConfigSection.root(choice.job(), file.name(), file.outline()).section("problem");
    ConfigValue named = section.get("model");
    Map<String, List<String>> keys =
        Registry.find(
                Registry.MODELS, named == null || given != null ? "" : named.unwrapped().toString())
            .map(
                type ->
                    section.locatingErrors(
                        () -> SettingsBinder.bind(section, type, List.of("model")).split(inputs)))
            .orElse(Map.of());
    Stream<Sweep.Choice> parts = Stream.of(choice);
    for (Map.Entry<String, List<String>> key : keys.entrySet()) {
      parts =
          parts.flatMap(
              part ->
                  key.getValue().stream()
                      .map(
                          value ->
                              part.with(
                                  List.of("problem", key.getKey()),
                                  ConfigValueFactory.fromAnyRef(value)
                                      .withOrigin(section.object().origin()))));
    }
    return parts;
  }

  /** Returns the notes; one that does not hold for all scenarios names those for which it does. */
  private List<String> notes(int scenarios) {
    return noted.entrySet().stream()
        .map(
            note ->
                (note.getValue().size() == scenarios
                        ? ""
                        : "With "
                            + Wording.some(
                                note.getValue().stream().map(label -> "[" + label + "]").toList(),
                                3)
                            + ": ")
                    + note.getKey())
        .toList();
  }

  private void note(String scenario, String note) {
    noted.computeIfAbsent(note, fresh -> new LinkedHashSet<>()).add(scenario);
  }

  private Scenario<?, ?> scenario(Sweep.Choice choice, ConfigSection root) {
    String label = choice.label();
    List<String> written = file.writtenMethods();
    JobSettings settings =
        SettingsBinder.bind(
            root,
            JobSettings.class,
            given == null ? List.of("problem", "methods", "sweep") : List.of("methods", "sweep"),
            Map.of("methods." + (written.isEmpty() ? "best" : written.get(0)), StoppingRule.class));
    Map<String, Object> job = SettingsBinder.unbind(settings);
    Map<String, Object> described = new LinkedHashMap<>();
    Problem problem =
        warmed(given != null ? given : problem(label, root, described), settings, label, root);
    job.put("problem", described);
    resolved.add(job);
    identity.append(
        List.of(
            label,
            settings.seed(),
            String.valueOf(settings.scoringSamples()),
            described,
            settings.isBudgeted(),
            String.valueOf(settings.warmStart()),
            String.valueOf(settings.keepObservations())));
    ConfigSection methods = root.section("methods");
    if (methods.keys().size() > MOST_METHODS) {
      throw root.error(
          "methods",
          "has more than the limit of " + MOST_METHODS + ". Use a sweep, or split the job.");
    }
    List<String> labels = methods.keys().stream().filter(key -> methods.get(key) != null).toList();
    labels.stream()
        .filter(
            key ->
                !written.isEmpty()
                    && !written.contains(key)
                    && methods.section(key).get("type") == null
                    && Registry.kindOf(problem).namedBy(key).isEmpty())
        .forEach(
            key ->
                note(
                    label,
                    "The job file has no method "
                        + Wording.quote(key)
                        + ", so one is added. If that is a typo: "
                        + Wording.suggestion(key, written)));
    return withMethods(
        choice,
        described.getOrDefault("model", "given").toString(),
        Registry.kindOf(problem),
        listing.prepare(problem, methods, labels, note -> note(label, note)),
        settings,
        root,
        labels,
        job);
  }

  private Problem warmed(
      Problem problem, JobSettings settings, String scenario, ConfigSection root) {
    String earlier = settings.warmStart();
    if (earlier == null) {
      return problem;
    }
    if (!(problem instanceof SimulationProblem simulation)) {
      throw root.error("warm-start", "is for a simulation with parameters. Remove it.");
    }
    Problem warmed = root.locatingErrors(() -> WarmStart.apply(simulation, earlier, inputs));
    inputs.takeNotes().forEach(note -> note(scenario, note));
    return warmed;
  }

  private Problem problem(String scenario, ConfigSection root, Map<String, Object> described) {
    if (root.get("problem") == null) {
      throw root.error(
          "problem", "is missing. Add problem { model = ... }; monro list shows the models.");
    }
    ConfigSection section = root.section("problem");
    List<String> known = Registry.names(Registry.MODELS);
    ConfigValue named = section.get("model");
    if (named == null) {
      throw section.error("model", "is missing. The choices are " + Wording.some(known, 30) + ".");
    }
    String name = named.unwrapped().toString();
    ModelSettings model =
        Registry.find(Registry.MODELS, name)
            .<ModelSettings>map(type -> SettingsBinder.bind(section, type, List.of("model")))
            .or(() -> PluginModel.load(name, section))
            .orElseThrow(
                () ->
                    section.error(
                        "model",
                        "is "
                            + Wording.quote(name)
                            + ", which is not a known model. "
                            + (name.contains(".")
                                ? "If it is your class, name its jar with --jars."
                                : Wording.suggestion(name, known))));
    described.put("model", name);
    described.putAll(
        model instanceof PluginModel plugin ? plugin.describe() : SettingsBinder.unbind(model));
    BuiltProblem built =
        problems.computeIfAbsent(
            model,
            settings ->
                new BuiltProblem(
                    section.locatingErrors(() -> settings.build(inputs)), inputs.takeNotes()));
    built.notes().forEach(note -> note(scenario, note));
    return built.problem();
  }

  private <P extends Problem, S> Scenario<P, S> withMethods(
      Sweep.Choice choice,
      String model,
      ProblemKind<P, S> kind,
      Problem any,
      JobSettings settings,
      ConfigSection root,
      List<String> labels,
      Map<String, Object> job) {
    ConfigSection methods = root.section("methods");
    P problem = kind.problem().cast(any);
    Map<String, Object> described = new LinkedHashMap<>();
    job.put("methods", described);
    List<Treatment<P, S>> planned = new ArrayList<>();
    long share =
        requireNonNullElse(settings.budget(), 0L)
            / Math.max(1, labels.size())
            / requireNonNullElse(settings.replications(), 1);
    for (String key :
        labels.isEmpty()
            ? List.of(Registry.entry(kind.best().apply(problem, share)).name())
            : labels) {
      ConfigSection section = methods.section(key);
      Class<? extends Method<P, S>> type = kind.method(problem, share, key, section);
      Method<P, S> method =
          SettingsBinder.bind(
                  section,
                  type,
                  Stream.concat(
                          Stream.of("type"), SettingsBinder.names(StoppingRule.class).stream())
                      .toList())
              .suitedTo(problem);
      StoppingRule stopping = SettingsBinder.pick(section, StoppingRule.class);
      if (problem instanceof SimulationProblem simulation
          && !simulation.isBox()
          && !method.honoursConstraints()) {
        throw section.error(
            "type", "is a method that cannot honour constraints or choices. Use type = auto.");
      }
      if (problem instanceof SimulationProblem simulation
          && simulation.candidates() != null
          && !(method instanceof Select)) {
        throw section.error(
            "type", "is a method that cannot keep to a list of candidates. Use type = select.");
      }
      if (problem instanceof DecisionProblem decision
          && decision.isUnlisted()
          && !(method instanceof Approximate)) {
        throw section.error(
            "type",
            "is a method that needs a list of the model's states, and there are too many. Use type"
                + " = approximate, which takes only budget and iterations.");
      }
      EffortEstimate effort = section.locatingErrors(() -> method.effort(problem));
      int replications =
          stopping.replications() != null
              ? stopping.replications()
              : requireNonNullElse(
                  settings.replications(),
                  effort.isDeterministic()
                          || settings.isBudgeted()
                          || method instanceof Select
                          || method.spreadsItself(problem)
                      ? 1
                      : USUAL_REPLICATIONS);
      Treatment<P, S> treatment =
          new Treatment<>(
              treatments++,
              key,
              Registry.entry(type).name(),
              method,
              stopping,
              effort,
              settings.seed(),
              replications,
              null);
      if (treatment.plannedBudget() > MOST_TRANSITIONS) {
        throw methods.error(
            key,
            "would simulate "
                + Wording.number(treatment.plannedBudget(), 2)
                + " transitions in one replication, and the limit is 1e15. Lower its samples,"
                + " iterations or budget.");
      }
      planned.add(treatment);
      described.put(key, describe(treatment, settings.isBudgeted()));
    }
    RunBudget allowance =
        root.locatingErrors(
            () -> BudgetShares.of(settings, problem, Scenario.isOwnCode(model), planned));
    planned.replaceAll(treatment -> treatment.with(allowance));
    planned.forEach(
        treatment ->
            methods
                .section(treatment.label())
                .locatingErrors(() -> BudgetShares.checkSelection(treatment, settings)));
    return new Scenario<>(
        choice.label(), choice.values(), model, kind, problem, settings, List.copyOf(planned));
  }

  private Map<String, Object> describe(Treatment<?, ?> treatment, boolean budgeted) {
    Map<String, Object> values = new LinkedHashMap<>(Map.of("type", treatment.type()));
    values.putAll(SettingsBinder.unbind(treatment.method()));
    values.putAll(SettingsBinder.unbind(treatment.stopping()));
    if (treatment.stopping().budget() == null && !budgeted) {
      values.put("iterations", treatment.stopping().iterationLimit(treatment.effort()));
    }
    values.remove("replications");
    identity.append(treatment.label()).append(values);
    values.put("replications", treatment.replications());
    return values;
  }
}
