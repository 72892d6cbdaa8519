package dev.monro.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import dev.monro.experiment.Host;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Treatment;
import dev.monro.host.WorkingDirectory;
import dev.monro.input.InputFiles;
import dev.monro.input.Key;
import dev.monro.input.KeySet;
import dev.monro.input.NamedTable;
import dev.monro.input.Site;
import dev.monro.input.TableOptions;
import dev.monro.input.format.CellTable;
import dev.monro.input.format.TableSource;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Decision;
import dev.monro.result.RowBatch;
import dev.monro.result.Tables;
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A job with {@code for-each}. Each key's is the job itself, with the settings that its row gives,
 * a seed of its own, and its own rows of any table that has the key's columns.
 *
 * @param set the column of each setting
 * @param input the name of the table that is split
 * @param copies the other tables, by name
 */
record KeyedJob(
    JobFile file,
    long seed,
    Map<List<String>, String> set,
    String input,
    Map<String, CellTable> copies,
    UUID id,
    WorkingDirectory directory,
    Site site)
    implements ForEach.Decider {
  static final String KEY = "for-each";

  /** The settings that name a problem's own input. */
  private static final List<String> INPUTS = List.of("history", "file", "demand", "candidates");

  /**
   * Returns the plan of the first key that has one, which stands for the others, with all the keys.
   */
  static Plan plan(JobFile file, InputFiles inputs, String name) {
    ConfigSection root = ConfigSection.root(file.config(), file.name(), file.outline());
    Stream.of("sweep", "time-limit", "warm-start", "concurrency")
        .filter(key -> root.get(key) != null)
        .findFirst()
        .ifPresent(
            key -> {
              throw root.error(
                  key,
                  "cannot be used with for-each, in which each key has one search on one core."
                      + " Remove it.");
            });
    ConfigSection section = root.section(KEY);
    ConfigSection problem = root.section("problem");
    ForEachSettings settings = SettingsBinder.bind(section, ForEachSettings.class, List.of());
    Map<List<String>, String> set = new LinkedHashMap<>();
    flatten(List.of(), requireNonNullElse(settings.set(), Map.of()), set);
    Optional<String> own =
        INPUTS.stream()
            .filter(
                key ->
                    problem.get(key) != null
                        && requireNonNull(problem.get(key)).valueType() == ConfigValueType.STRING
                        && !set.containsKey(List.of("problem", key)))
            .filter(
                key ->
                    !String.valueOf(requireNonNull(problem.get(key)).unwrapped()).endsWith(".py"))
            .findFirst();
    if (own.isEmpty() && settings.table() == null) {
      throw section.error(
          "table",
          "is missing, and the problem has no history or file to split. Name a table with a row for"
              + " each key.");
    }
    String input =
        own.map(key -> String.valueOf(requireNonNull(problem.get(key)).unwrapped())).orElse("");
    NamedTable whole =
        own.map(key -> problem.locatingErrors(() -> inputs.table(key, input))).orElse(null);
    KeySet keys =
        section.locatingErrors(
            () ->
                inputs.keys(
                    new KeySet.Request(
                        settings.key(),
                        settings.table() == null ? null : inputs.table("table", settings.table()),
                        settings.reading(),
                        whole,
                        SettingsBinder.pick(problem, TableOptions.class))));
    set.replaceAll(
        (path, column) ->
            keys.header().stream()
                .filter(known -> TableSource.fold(known).equals(TableSource.fold(column)))
                .findFirst()
                .orElseThrow(
                    () ->
                        section.error(
                            "set",
                            "names "
                                + Wording.quote(column)
                                + ", which is not a column. "
                                + Wording.suggestion(column, keys.header()))));
    List<String> notes = new ArrayList<>(inputs.takeNotes());
    KeyedJob job =
        new KeyedJob(
            file.with(file.config().withoutPath(KEY)),
            SettingsBinder.pick(root, JobSettings.class).seed(),
            set,
            input,
            new HashMap<>(),
            inputs.job(),
            WorkingDirectory.of(inputs),
            inputs.site());
    BadInputException refusal = null;
    for (Key key : (Iterable<Key>) keys.first()::iterator) {
      InputFiles keysInputs = inputs.with(new InputFiles.OfKey(key, input, job.copies));
      try {
        Plan first = job.planOf(key, keysInputs);
        Map<String, Object> resolved = new LinkedHashMap<>(first.resolved());
        resolved.putAll(Map.of("seed", job.seed, KEY, SettingsBinder.unbind(settings)));
        first
            .notes()
            .forEach(
                note ->
                    notes.add(
                        note.startsWith("Warning: ")
                            ? note
                            : "With "
                                + Wording.printable(key.label())
                                + ", and perhaps others: "
                                + note));
        return new Plan(
            name,
            first.folder(),
            first.scenarios(),
            resolved,
            first.fingerprint() + " " + String.valueOf(resolved.get(KEY)).hashCode(),
            inputs.digests(),
            notes,
            new ForEach(
                keys,
                new KeyedJob(
                    job.file,
                    job.seed,
                    set,
                    input,
                    job.copies,
                    job.id,
                    WorkingDirectory.of(keysInputs),
                    job.site)));
      } catch (BadInputException e) {
        refusal =
            requireNonNullElse(
                refusal,
                new BadInputException(
                    e.getMessage()
                        + " This is for "
                        + Wording.printable(key.label())
                        + ", and the next keys fail too."));
      }
    }
    throw requireNonNull(refusal);
  }

  private static void flatten(
      List<String> above, Map<?, ?> section, Map<List<String>, String> set) {
    section.forEach(
        (key, value) -> {
          List<String> path =
              Stream.concat(above.stream(), Stream.of(key.toString().split("\\.", -1))).toList();
          if (value instanceof Map<?, ?> inner) {
            flatten(path, inner, set);
          } else {
            set.put(path, String.valueOf(value));
          }
        });
  }

  private Plan planOf(Key key, InputFiles inputs) {
    Config job = file.config().withValue("seed", ConfigValueFactory.fromAnyRef(key.seed(seed)));
    for (Map.Entry<List<String>, String> setting : set.entrySet()) {
      Object cell = key.columns().get(setting.getValue());
      if (cell != null) {
        job =
            Sweep.placed(
                    setting.getKey(),
                    ConfigValueFactory.fromAnyRef(cell, "column " + setting.getValue()))
                .withFallback(job);
      }
    }
    Plan plan = new ScenarioPlanner(file.with(job), inputs, null, Registry.MODELS).plan("");
    if (plan.lines().size() > 1
        || (plan.scenarios().get(0).problem() instanceof SimulationProblem simulation
            && simulation.tradeOff() != null)) {
      throw new BadInputException(
          file.name()
              + ": for-each makes one decision for a key, so it takes one method, one objective,"
              + " and no by. Remove the others, or make them part of the key.");
    }
    return plan;
  }

  private Scenario<?, ?> scenario(Key key) {
    return planOf(
            key,
            new InputFiles(
                Location.of(directory.open(id, Map.of()).toString()),
                id,
                site,
                new InputFiles.OfKey(key, input, new HashMap<>(copies))))
        .scenarios()
        .get(0);
  }

  @Override
  public Decision decide(Key key) {
    Tables.Held tables = new Tables.Held();
    String failure =
        attempt(
            () -> {
              Scenario<?, ?> scenario = scenario(key);
              search(scenario)
                  .unpack(key.label(), scenario.treatments().get(0).label(), tables::add);
              return "";
            });
    return Decision.of(key.texts(), key.label(), key.seed(seed), tables, failure);
  }

  /** Returns the rows of some replications, among which is the best. */
  private static <P extends Problem, S> RowBatch search(Scenario<P, S> scenario) {
    Treatment<P, S> treatment = scenario.treatments().get(0);
    Judge<P, S> judge = scenario.judge();
    RowBatch best = null;
    for (int done = 0; best == null || done < treatment.replications(); ) {
      RowBatch rows =
          new ReplicationChunk<>(treatment, done, treatment.replications() - done)
              .run(judge, any -> Host.LOCAL);
      best = best == null || rows.bestCost() < best.bestCost() ? rows : best;
      done += rows.count();
    }
    return best;
  }

  @Override
  public String tryOut(Key key) {
    return attempt(
        () -> {
          Observation once =
              scenario(key).problem() instanceof SimulationProblem problem
                  ? problem.observe(new Probe(FeasibleSet.nearestToStart(problem), 1))
                  : Observation.of(0);
          return once.isOk() ? "" : once.message();
        });
  }

  private static String attempt(Supplier<String> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      if (!ReplicationFailure.isOwnFault(e)) {
        throw e;
      }
      return ReplicationFailure.describe(e);
    }
  }
}
