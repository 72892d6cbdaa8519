package dev.monro.cli;

import dev.monro.experiment.StoppingRule;
import dev.monro.job.ForEachSettings;
import dev.monro.job.JobSettings;
import dev.monro.job.Registry;
import dev.monro.method.Method;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.SettingKey;
import dev.monro.settings.Wording;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The settings, as their records declare them: for {@code monro list}, and as the reference page.
 */
final class SettingsReference {
  private SettingsReference() {}

  private record Line(String key, String fallback, String allowed, String doc) {}

  static Map<String, List<? extends Class<?>>> groups() {
    Map<String, List<? extends Class<?>>> groups =
        new LinkedHashMap<>(Map.of("Models", Registry.MODELS));
    Registry.KINDS.forEach(kind -> groups.put("Methods for a " + kind.name(), kind.methods()));
    return groups;
  }

  private static List<Line> lines(String prefix, Class<?> record) {
    List<Line> lines = new ArrayList<>();
    for (SettingKey key : SettingKey.of(record)) {
      if (key.element().isRecord()) {
        lines.addAll(lines(prefix + key.name() + (key.isMap() ? ".NAME." : "."), key.element()));
      } else {
        lines.add(
            new Line(
                prefix + key.name(),
                key.setting().value().replace("\"", ""),
                key.allowed(),
                key.setting().doc()));
      }
    }
    return lines;
  }

  static void print(String name, PrintWriter out) {
    List<Class<?>> all = groups().values().stream().<Class<?>>flatMap(List::stream).toList();
    List<Line> lines = lines("", JobSettings.class);
    lines.addAll(lines("for-each.", ForEachSettings.class));
    if (!name.equals("job")) {
      Class<?> type =
          all.stream()
              .filter(candidate -> RegistryEntries.of(candidate).name().equals(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          Wording.quote(name)
                              + " is not a model or a method. "
                              + Wording.suggestion(name, RegistryEntries.names(all))));
      out.println(name + ": " + RegistryEntries.of(type).doc() + "\n");
      lines = lines("", type);
      if (Method.class.isAssignableFrom(type)) {
        lines.addAll(lines("", StoppingRule.class));
      }
    }
    lines.forEach(
        line ->
            out.printf(
                "  %s = %s   (%s)%n      %s%n",
                line.key(), line.fallback(), line.allowed(), line.doc()));
  }

  static String markdown() {
    StringBuilder page =
        new StringBuilder(
            "# Settings\n\n"
                + "Every key of a [job file](jobs.md). `scripts/monro list --markdown` writes this"
                + " page from the code,\n"
                + "and `scripts/monro list NAME` shows one entry.\n");
    table(page.append("\n## Every job\n"), JobSettings.class);
    table(page.append("\n## `for-each`\n"), ForEachSettings.class);
    table(page.append("\n## Every method\n"), StoppingRule.class);
    groups()
        .forEach(
            (title, types) -> {
              page.append("\n## ").append(title).append('\n');
              types.forEach(
                  type ->
                      table(
                          page.append("\n### `")
                              .append(RegistryEntries.of(type).name())
                              .append("`\n\n")
                              .append(RegistryEntries.of(type).doc())
                              .append('\n'),
                          type));
            });
    return page.toString();
  }

  private static void table(StringBuilder page, Class<?> record) {
    List<Line> lines = lines("", record);
    if (!lines.isEmpty()) {
      page.append("\n| key | default | values | meaning |\n| --- | --- | --- | --- |\n");
    }
    lines.forEach(
        line ->
            page.append(
                String.join(
                    " | ",
                    "| `" + line.key() + "`",
                    line.fallback(),
                    line.allowed(),
                    line.doc() + " |\n")));
  }
}
