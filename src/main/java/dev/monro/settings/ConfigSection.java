package dev.monro.settings;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One braced part of a job file, which knows where each of its keys was written.
 *
 * @param path the keys that lead here
 * @param place where the section itself was written
 */
public record ConfigSection(
    ConfigObject object, List<String> path, String place, JobOutline outline) {

  public static ConfigSection root(Config config, String file, JobOutline outline) {
    return new ConfigSection(config.root(), List.of(), file, outline);
  }

  /** Returns the keys in the order in which they were first written; those of one line, by name. */
  public List<String> keys() {
    return object.keySet().stream()
        .sorted(Comparator.comparingLong(this::rank).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /** Returns whether each key was first written on a line of its own. */
  public boolean hasOneKeyALine() {
    return object.keySet().stream().map(this::rank).distinct().count() == object.size();
  }

  /** Keys that came by a sweep or a substitution follow the rest, by the lines of their values. */
  private long rank(String key) {
    OptionalInt written = outline.firstLine(below(key));
    return written.isPresent()
        ? written.getAsInt()
        : (1L << 32)
            + Integer.toUnsignedLong(requireNonNull(object.get(key)).origin().lineNumber());
  }

  private List<String> below(String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }

  /** Returns the key's value; null if it is absent or written as {@code null}. */
  public @Nullable ConfigValue get(String key) {
    ConfigValue value = object.get(key);
    return value == null || value.valueType() == ConfigValueType.NULL ? null : value;
  }

  /** Returns a nested section, which is empty if the key is absent. */
  public ConfigSection section(String key) {
    ConfigValue value = get(key);
    if (value != null && !(value instanceof ConfigObject)) {
      throw error(key, "must be a section. Write " + key + " { ... }.");
    }
    return new ConfigSection(
        value == null ? ConfigFactory.empty().root() : (ConfigObject) value,
        below(key),
        placeOf(key),
        outline);
  }

  /** Returns a key's value as a section in which it is that of an inner key. */
  ConfigSection under(String key, String inner) {
    return new ConfigSection(
        requireNonNull(get(key)).atKey(inner).root(), below(key), placeOf(key), outline);
  }

  /** Returns an error that names the file, the line and the key. */
  public BadInputException error(String key, String complaint) {
    return new BadInputException(
        placeOf(key) + ": " + Wording.printable(String.join(".", below(key))) + " " + complaint);
  }

  /** Runs the work, and places in this section any complaint that it makes about a key. */
  public <T> T locatingErrors(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      String key = e.key();
      throw key == null ? e : error(key, e.complaint());
    }
  }

  /** Returns the file and line of a key, or of this section if the key is absent. */
  private String placeOf(String key) {
    ConfigValue value = object.get(key);
    return value == null ? place : place(value.origin());
  }

  /** Returns an origin as "file:line"; of merged origins, the last. */
  public static String place(ConfigOrigin origin) {
    String description = origin.description();
    if (description.startsWith("merge of ")) {
      description = description.substring(description.lastIndexOf(',') + 1);
    }
    return description.startsWith("--set")
        ? description.replaceFirst(": \\d+(-\\d+)?$", "")
        : description.replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
  }
}
