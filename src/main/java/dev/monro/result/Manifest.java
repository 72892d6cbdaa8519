package dev.monro.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.monro.model.Goal;
import dev.monro.random.InstructionSet;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code run.json}.
 *
 * @param state {@code complete} when the tables beside it are whole
 * @param command the command that repeats the run
 * @param jobFolder where the job's paths start
 * @param job the job with its defaults filled in; the values of a sweep are those of its first
 *     scenario
 * @param fingerprint a digest of every setting that decides the results, except the number of
 *     replications
 * @param inputs the SHA-256 of each input file
 * @param plan a line for each scenario and method, in the order of the tables' rows
 */
public record Manifest(
    int formatVersion,
    String state,
    String kernel,
    Map<String, String> versions,
    String command,
    @Nullable String jobFolder,
    String name,
    Map<String, Object> job,
    String fingerprint,
    Map<String, String> inputs,
    List<String> notes,
    List<Line> plan) {
  private static final int FORMAT = 4;
  static final String FILE = "run.json";
  static final String COMPLETE = "complete";
  static final String UNFINISHED = "unfinished";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES);

  /**
   * One method in one scenario.
   *
   * @param kind the kind of problem
   * @param score what the score measures, in words
   * @param budget each replication's share of the job's budget, if it has one
   * @param baseline what a solution is compared with, if that is not the method's start
   * @param outOfSample whether the score comes from data that did not choose the solution
   * @param verdict whether each replication is a search that ends with a verdict
   */
  public record Line(
      String scenario,
      String method,
      String type,
      int replications,
      String kind,
      Goal goal,
      String score,
      @Nullable Long budget,
      @Nullable String baseline,
      boolean outOfSample,
      boolean verdict)
      implements Serializable {}

  /** Returns the version of this Monro. */
  public static String release() {
    return requireNonNullElse(Manifest.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /**
   * Returns the manifest of a run that is about to start, given the versions of what it runs on
   * besides Java.
   */
  public static Manifest of(
      Map<String, String> versions,
      String command,
      String jobFolder,
      String name,
      Map<String, Object> job,
      String fingerprint,
      Map<String, String> inputs,
      List<String> notes,
      List<Line> plan) {
    Map<String, String> all = new TreeMap<>(versions);
    all.putAll(Map.of("monro", release(), "java", Runtime.version().toString()));
    return new Manifest(
        FORMAT,
        UNFINISHED,
        Wording.key(InstructionSet.BEST),
        all,
        command,
        jobFolder,
        name,
        job,
        fingerprint,
        inputs,
        notes,
        plan);
  }

  Manifest completed() {
    return new Manifest(
        formatVersion,
        COMPLETE,
        kernel,
        versions,
        command,
        jobFolder,
        name,
        job,
        fingerprint,
        inputs,
        notes,
        plan);
  }

  /**
   * Returns what the searches may spend, in words that name a folder. Those that ended within less
   * must go on.
   */
  String allowance() {
    return UUID.nameUUIDFromBytes(
            (plan.stream().map(Line::budget).toList() + " " + job.get("time-limit"))
                .getBytes(UTF_8))
        .toString();
  }

  /**
   * Returns whether the job has a budget or a time limit of its own, or selects until a tolerance
   * is met.
   */
  @JsonIgnore
  public boolean isBudgeted() {
    return job.containsKey("budget")
        || job.containsKey("time-limit")
        || plan.stream().anyMatch(Line::verdict);
  }

  /** Returns whether the job has a decision for each of some keys. */
  public boolean hasKeys() {
    return job.containsKey("for-each");
  }

  boolean whole() {
    return state.equals(COMPLETE);
  }

  /**
   * Returns the manifest in a folder; null if there is none, or only a file of that name that Monro
   * did not finish.
   */
  static @Nullable Manifest in(Location folder) {
    Location file = folder.resolve(FILE);
    if (!file.exists() || file.isFolder()) {
      return null;
    }
    try {
      JsonNode tree = JSON.readTree(file.readBytes());
      if (!tree.path("versions").has("monro")) {
        return null;
      }
      if (tree.path("format_version").asInt() > FORMAT) {
        throw new BadInputException(
            file
                + " has format version "
                + tree.path("format_version")
                + ", and this Monro reads up to "
                + FORMAT
                + ". Upgrade Monro.");
      }
      return Stream.of("state", "job", "plan", "inputs", "notes", "fingerprint")
              .allMatch(tree::hasNonNull)
          ? JSON.treeToValue(tree, Manifest.class)
          : null;
    } catch (IOException notAManifest) {
      return null;
    }
  }

  void writeTo(Location folder) {
    try {
      folder
          .resolve(FILE)
          .write(JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns why this run cannot go on from an earlier one, if it cannot. */
  Optional<String> conflictWith(Manifest earlier) {
    if (!fingerprint.equals(earlier.fingerprint)) {
      return Optional.of(
          "the job has changed"
              + difference("", JSON.valueToTree(earlier.job), JSON.valueToTree(job)).orElse(""));
    }
    for (Map.Entry<String, String> input : inputs.entrySet()) {
      if (!input.getValue().equals(earlier.inputs.get(input.getKey()))) {
        return Optional.of("the input " + Wording.quote(input.getKey()) + " has changed");
      }
    }
    if (formatVersion != earlier.formatVersion) {
      return Optional.of("it was begun in format version " + earlier.formatVersion);
    }
    if (!Objects.equals(versions.get("monro"), earlier.versions.get("monro"))) {
      return Optional.of("it was begun by Monro " + earlier.versions.get("monro"));
    }
    for (int i = 0; i < plan.size(); i++) {
      Long before = earlier.plan.get(i).budget();
      Long now = plan.get(i).budget();
      if (now != null && (before == null || now < before)) {
        return Optional.of(
            "a search was begun with "
                + (before == null ? "no budget" : "a budget of " + before)
                + ", and its share would now be "
                + now);
      }
    }
    return IntStream.range(0, plan.size())
        .filter(i -> plan.get(i).replications() < earlier.plan.get(i).replications())
        .mapToObj(
            i ->
                "it has "
                    + earlier.plan.get(i).replications()
                    + " replications, and the job asks for fewer")
        .findFirst();
  }

  private static Optional<String> difference(String path, JsonNode before, JsonNode now) {
    if (!before.isObject() || !now.isObject()) {
      return before.toString().equals(now.toString())
          ? Optional.empty()
          : Optional.of(
              " ("
                  + Wording.printable(path.substring(1))
                  + " was "
                  + shown(before)
                  + " and is now "
                  + shown(now)
                  + ")");
    }
    Set<String> keys = new LinkedHashSet<>();
    before.fieldNames().forEachRemaining(keys::add);
    now.fieldNames().forEachRemaining(keys::add);
    keys.removeAll(Set.of("replications", "parallelism", "partitions", "time-limit"));
    if (path.isEmpty()) {
      keys.remove("budget");
    }
    return keys.stream()
        .flatMap(key -> difference(path + "." + key, before.path(key), now.path(key)).stream())
        .findFirst();
  }

  private static String shown(JsonNode value) {
    return value.isMissingNode()
        ? "not set"
        : value.isObject()
            ? "set"
            : Wording.quote(value.isTextual() ? value.asText() : value.toString());
  }
}
