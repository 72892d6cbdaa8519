package dev.monro.host;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A program that stays alive and answers JSON lines. */
@RegistryEntry(
    name = "command",
    doc = "Your own simulator, in any language. The job file then runs code.")
public record ExternalSimulator(
    @Setting(doc = "The program and its arguments, as a list; no shell is involved.")
        List<String> command,
    @Inline ParameterSettings variables,
    @Setting(
            value = "60",
            positive = true,
            max = 1e6,
            doc = "The seconds that one answer may take.")
        double timeout,
    @Setting(
            value = Setting.AUTO,
            doc = "Files and folders to ship to executors, besides those that the command names.")
        @Nullable List<String> files)
    implements ModelSettings {

  @Override
  public SimulationProblem build(InputFiles inputs) {
    if (command.size() == 1
        && command.get(0).contains(" ")
        && !inputs.folder().resolve(command.get(0)).exists()) {
      throw BadInputException.about(
          "command",
          "is one word with spaces in it, and no shell will split it. Write a list, as in"
              + " [\"python3\", \"desk.py\"].");
    }
    List<Parameter> parameters = variables.list();
    return new SimulationProblem(
        new LineProtocol(
            UUID.randomUUID(),
            command,
            WorkingDirectory.of(inputs, command, requireNonNullElse(files, List.of())),
            parameters,
            timeout),
        parameters,
        variables.goal());
  }
}
