package dev.monro.job;

import com.typesafe.config.ConfigValue;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ScoringSettings;
import dev.monro.experiment.StoppingRule;
import dev.monro.input.format.TableSource;
import dev.monro.method.Method;
import dev.monro.method.Problem;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.Setting;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A kind of problem, with its methods.
 *
 * @param best picks the method of {@code type = auto}, given a replication's share of the job's
 *     budget, or 0
 */
public record ProblemKind<P extends Problem, S>(
    String name,
    Class<P> problem,
    List<Class<? extends Method<P, S>>> methods,
    BiFunction<P, Long, Class<? extends Method<P, S>>> best,
    BiFunction<P, ScoringSettings, Judge<P, S>> judge) {

  /**
   * Returns the method that a section asks for. Without a type, a label that names a method means
   * that method, and any other means the best.
   */
  Class<? extends Method<P, S>> method(P given, long budget, String label, ConfigSection section) {
    ConfigValue type = section.get("type");
    if (type == null) {
      return namedBy(label).orElseGet(() -> bestWith(given, budget, section.keys()));
    }
    String wanted = type.unwrapped().toString();
    if (wanted.equals(Setting.AUTO)) {
      return bestWith(given, budget, section.keys());
    }
    return RegistryEntries.find(methods, wanted)
        .orElseThrow(
            () ->
                section.error(
                    "type",
                    "is "
                        + Wording.quote(wanted)
                        + ", which is not a method for a "
                        + name
                        + ". "
                        + Wording.suggestion(wanted, RegistryEntries.names(methods))));
  }

  /** Returns the type that a section names; nothing if it leaves the choice to Monro. */
  Optional<String> typeNamed(String label, ConfigSection section) {
    ConfigValue type = section.get("type");
    return type == null
        ? namedBy(label).map(named -> RegistryEntries.of(named).name())
        : Optional.of(type.unwrapped().toString()).filter(name -> !name.equals(Setting.AUTO));
  }

  Optional<Class<? extends Method<P, S>>> namedBy(String label) {
    return methods.stream()
        .filter(
            type ->
                TableSource.fold(RegistryEntries.of(type).name()).equals(TableSource.fold(label)))
        .findFirst();
  }

  /** A key that the best method lacks, such as starts, picks the first method that has it. */
  private Class<? extends Method<P, S>> bestWith(P given, long budget, List<String> keys) {
    List<String> own =
        keys.stream()
            .filter(
                key ->
                    !key.equals("type") && !SettingsBinder.names(StoppingRule.class).contains(key))
            .toList();
    Class<? extends Method<P, S>> usual = best.apply(given, budget);
    return SettingsBinder.names(usual).containsAll(own)
        ? usual
        : methods.stream()
            .filter(type -> SettingsBinder.names(type).containsAll(own))
            .findFirst()
            .orElse(usual);
  }
}
