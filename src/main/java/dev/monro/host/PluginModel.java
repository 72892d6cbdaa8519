package dev.monro.host;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.vector.VectorModel;
import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.Problem;
import dev.monro.model.DecisionProcess;
import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.RewardProcess;
import dev.monro.model.Simulation;
import dev.monro.model.VectorProcess;
import dev.monro.optimize.NamedOutputs;
import dev.monro.settings.BadInputException;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.security.CodeSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A user's class as the model. A record's components are its settings; any other class needs a
 * constructor without arguments.
 *
 * @param terms the keys that its kind of problem takes: {@link ParameterSettings}, a {@link
 *     Criterion}, or none
 */
public record PluginModel(Serializable model, Record terms) implements ModelSettings {
  /** A reward process takes no keys but its own. */
  public record NoTerms() {}

  /** Returns the named class with the section's settings; nothing if there is no such class. */
  public static Optional<PluginModel> load(String name, ConfigSection section) {
    Class<?> type;
    try {
      type = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError e) {
      throw section.error(
          "model",
          "names a class that cannot be loaded: "
              + Wording.printable(e.toString())
              + ". Give --jars all that it needs, compiled for this Java.");
    }
    Class<? extends Record> kind =
        Simulation.class.isAssignableFrom(type)
                || MultiOutputSimulation.class.isAssignableFrom(type)
            ? ParameterSettings.class
            : DecisionProcess.class.isAssignableFrom(type)
                    || VectorProcess.class.isAssignableFrom(type)
                ? Criterion.class
                : NoTerms.class;
    if (kind == NoTerms.class && !RewardProcess.class.isAssignableFrom(type)) {
      throw section.error(
          "model",
          "names a class that is not a model. Implement Simulation, MultiOutputSimulation,"
              + " DecisionProcess, VectorProcess or RewardProcess.");
    }
    if (!section.section("parameters").hasOneKeyALine()) {
      throw section.error(
          "parameters",
          "has two on one line. Give each a line of its own, since their order is that of the"
              + " model's array.");
    }
    List<String> known =
        Stream.of(
                List.of("model"),
                SettingsBinder.names(kind),
                type.isRecord() ? SettingsBinder.names(type) : List.<String>of())
            .flatMap(List::stream)
            .toList();
    Record terms = SettingsBinder.bind(section, kind, known);
    try {
      Serializable model =
          (Serializable)
              (type.isRecord()
                  ? SettingsBinder.pick(section, type)
                  : type.getConstructor().newInstance());
      try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
        out.writeObject(model);
      }
      return Optional.of(new PluginModel(model, terms));
    } catch (BadInputException e) {
      throw e;
    } catch (IOException e) {
      throw section.error(
          "model",
          "cannot be copied to executors, since it holds a "
              + e.getMessage()
              + ". Make that field Serializable or transient.");
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      throw section.error(
          "model",
          "cannot be made: "
              + Wording.printable(String.valueOf(requireNonNullElse(e.getCause(), e)))
              + ". It must be a record, or have a public constructor without arguments.");
    }
  }

  /** Returns the settings as a job file would give them. */
  public Map<String, Object> describe() {
    Map<String, Object> settings = SettingsBinder.unbind(terms);
    if (model instanceof Record own) {
      settings.putAll(SettingsBinder.unbind(own));
    }
    return settings;
  }

  @Override
  public Problem build(InputFiles inputs) {
    CodeSource source = model.getClass().getProtectionDomain().getCodeSource();
    if (source != null && source.getLocation().toString().matches("file:.*\\.jar")) {
      inputs.remember(
          model.getClass().getName(),
          Location.of(new File(URI.create(source.getLocation().toString())).getPath()));
    }
    if (terms instanceof ParameterSettings variables) {
      return variables.problem(
          inputs,
          signature ->
              model instanceof MultiOutputSimulation several
                  ? new NamedOutputs(several, signature.objective())
                  : (Simulation) model);
    }
    return terms instanceof Criterion criterion
        ? model instanceof VectorProcess vectors
            ? VectorModel.problem(vectors, criterion)
            : new DecisionProblem((DecisionProcess) model, criterion)
        : ValueProblem.of((RewardProcess) model, "the model does not implement StepDerivative");
  }
}
