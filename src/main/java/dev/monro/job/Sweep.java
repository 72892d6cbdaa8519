package dev.monro.job;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code sweep} section: one scenario for each combination of its lists. */
final class Sweep {
  static final int MOST_SCENARIOS = 10_000;

  private final List<Axis> axes = new ArrayList<>();

  private record Axis(List<String> path, ConfigList values) {
    String name() {
      return String.join(".", path);
    }
  }

  /** A job with one value chosen for each swept key. */
  record Choice(List<SweptValue> values, Config job) {
    String label() {
      return values.isEmpty()
          ? "base"
          : values.stream()
              .map(value -> value.key() + "=" + value.text())
              .collect(Collectors.joining(", "));
    }

    Choice with(List<String> path, ConfigValue value) {
      SweptValue swept =
          new SweptValue(
              String.join(".", path),
              text(value),
              value.unwrapped() instanceof Number number ? number.doubleValue() : null);
      return new Choice(
          Stream.concat(values.stream(), Stream.of(swept)).toList(),
          placed(path, value).withFallback(job));
    }
  }

  Sweep(ConfigSection root) {
    collect(root.section("sweep"), List.of());
    double size =
        axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    if (size > MOST_SCENARIOS) {
      throw root.error(
          "sweep",
          "makes "
              + Wording.number(size)
              + " scenarios, and the limit is "
              + Wording.count(MOST_SCENARIOS, "scenario")
              + ". Sweep fewer values, or split the job.");
    }
  }

  private void collect(ConfigSection section, List<String> above) {
    for (String key : section.keys()) {
      List<String> path =
          Stream.concat(above.stream(), Arrays.stream(key.split("\\.", -1))).toList();
      ConfigValue value = section.get(key);
      if (value instanceof ConfigObject) {
        collect(section.section(key), path);
      } else if (value != null) {
        if (!(value instanceof ConfigList values) || values.isEmpty()) {
          throw section.error(key, "must be a list of values, as in [0, -3].");
        }
        if (Set.of("sweep", "parallelism", "partitions", "time-limit").contains(path.get(0))) {
          throw section.error(key, "cannot be swept. Set it outside the sweep.");
        }
        if (values.stream().map(Sweep::text).distinct().count() < values.size()) {
          throw section.error(key, "has the same value twice. Remove one.");
        }
        if (axes.stream().anyMatch(axis -> axis.path().equals(path))) {
          throw section.error(key, "is swept twice. Keep one list.");
        }
        axes.add(new Axis(path, values));
      }
    }
  }

  List<Choice> choices(Config job) {
    List<Choice> choices = List.of(new Choice(List.of(), job));
    for (Axis axis : axes) {
      choices =
          choices.stream()
              .flatMap(
                  choice -> axis.values().stream().map(value -> choice.with(axis.path(), value)))
              .toList();
    }
    return choices;
  }

  /** Returns the value at its path, with sections that point to the sweep's line. */
  static Config placed(List<String> path, ConfigValue value) {
    ConfigValue nested = value;
    for (int i = path.size() - 1; i >= 0; i--) {
      nested = nested.atKey(path.get(i)).root().withOrigin(value.origin());
    }
    return ((ConfigObject) nested).toConfig();
  }

  Map<String, Object> resolved() {
    Map<String, Object> lists = new LinkedHashMap<>();
    axes.forEach(axis -> lists.put(axis.name(), axis.values().unwrapped()));
    return lists;
  }

  private static String text(ConfigValue value) {
    boolean scalar =
        !(value instanceof ConfigObject || value instanceof ConfigList)
            && value.valueType() != ConfigValueType.NULL;
    return scalar
        ? value.atKey("value").getString("value")
        : value.render(ConfigRenderOptions.concise());
  }
}
