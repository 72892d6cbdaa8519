package dev.monro.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.Problem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.JobOutline;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks each scenario of a job, setting by setting, and makes the plan. */
final class ScenarioPlanner {

  private static final int MOST_METHODS = 100;
  private static final long MOST_RUNS = 100_000_000;

  private final JobFile file;
  private final InputFiles inputs;
  private final @Nullable Problem given;

  private final ProblemBuilder problems;

  /** The scenarios to which each note applies. */
  private final Map<String, Set<String>> noted = new LinkedHashMap<>();

  private final List<Map<String, Object>> resolved = new ArrayList<>();
  private final StringBuilder identity = new StringBuilder();
  private final StateListing listing = new StateListing();
  private int treatments;

  ScenarioPlanner(
      JobFile file,
      InputFiles inputs,
      @Nullable Problem given,
      List<Class<? extends ModelSettings>> models) {
    this.file = file;
    this.inputs = inputs;
    this.given = given;
    this.problems = new ProblemBuilder(inputs, models);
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
            notes(scenarios.size()),
            null);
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
        RegistryEntries.find(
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

  private Scenario<?, ?> scenario(Sweep.Choice choice, ConfigSection root) {
    String label = choice.label();
    List<String> written = file.writtenMethods();
    JobSettings settings =
        SettingsBinder.bind(
            root,
            JobSettings.class,
            given == null
                ? List.of("problem", "methods", "sweep", "for-each")
                : List.of("methods", "sweep"),
            Map.of("methods." + (written.isEmpty() ? "best" : written.get(0)), StoppingRule.class));
    Map<String, Object> job = SettingsBinder.unbind(settings);
    Map<String, Object> described = new LinkedHashMap<>();
    Consumer<String> notes =
        note -> noted.computeIfAbsent(note, fresh -> new LinkedHashSet<>()).add(label);
    Problem problem =
        problems.warmed(
            given != null ? given : problems.build(root, described, notes),
            settings.warmStart(),
            root,
            notes);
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
    identity.append(settings.concurrency() == null ? "" : settings.concurrency());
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
                notes.accept(
                    "The job file has no method "
                        + Wording.quote(key)
                        + ", so one is added. If that is a typo: "
                        + Wording.suggestion(key, written)));
    return withMethods(
        choice,
        described.getOrDefault("model", "given").toString(),
        Registry.kindOf(problem),
        listing.prepare(problem, methods, labels, notes),
        settings,
        root,
        labels,
        job);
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
    P problem = kind.problem().cast(any);
    List<Treatment<P, S>> planned =
        new TreatmentPlanner<>(kind, problem, settings, root)
            .plan(labels, treatments, Scenario.isOwnCode(model));
    treatments += planned.size();
    Map<String, Object> described = new LinkedHashMap<>();
    planned.forEach(
        treatment -> described.put(treatment.label(), describe(treatment, settings.isBudgeted())));
    job.put("methods", described);
    return new Scenario<>(choice.label(), choice.values(), model, kind, problem, settings, planned);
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
