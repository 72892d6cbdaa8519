package dev.monro.job;

import com.typesafe.config.ConfigValue;
import dev.monro.host.PluginModel;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds each scenario's problem. Scenarios that differ only in their methods share one. */
final class ProblemBuilder {
  private final InputFiles inputs;
  private final List<Class<? extends ModelSettings>> models;
  private final Map<ModelSettings, Built> built = new HashMap<>();

  private record Built(Problem problem, List<String> notes) {}

  ProblemBuilder(InputFiles inputs, List<Class<? extends ModelSettings>> models) {
    this.inputs = inputs;
    this.models = models;
  }

  /** Returns the problem, and adds its settings to {@code described}. */
  Problem build(ConfigSection root, Map<String, Object> described, Consumer<String> notes) {
    if (root.get("problem") == null) {
      throw root.error(
          "problem", "is missing. Add problem { model = ... }; monro list shows the models.");
    }
    ConfigSection section = root.section("problem");
    List<String> known = RegistryEntries.names(models);
    ConfigValue named = section.get("model");
    if (named == null) {
      throw section.error("model", "is missing. The choices are " + Wording.some(known, 30) + ".");
    }
    String name = named.unwrapped().toString();
    ModelSettings model =
        RegistryEntries.find(models, name)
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
    Built own =
        built.computeIfAbsent(
            model,
            settings ->
                new Built(
                    section.locatingErrors(() -> settings.build(inputs)), inputs.takeNotes()));
    own.notes().forEach(notes);
    return own.problem();
  }

  /** Returns a problem with the observations of a warm start, if the job names one. */
  Problem warmed(
      Problem problem, @Nullable String earlier, ConfigSection root, Consumer<String> notes) {
    if (earlier == null) {
      return problem;
    }
    if (!(problem instanceof SimulationProblem simulation)) {
      throw root.error("warm-start", "is for a simulation with parameters. Remove it.");
    }
    Problem warmed = root.locatingErrors(() -> WarmStart.apply(simulation, earlier, inputs));
    inputs.takeNotes().forEach(notes);
    return warmed;
  }
}
