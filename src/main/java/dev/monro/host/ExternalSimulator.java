package dev.monro.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's program or Python function as the model. */
@RegistryEntry(
    name = "command",
    doc =
        "Your own simulator: a Python function, or a program in any language. The job file then"
            + " runs code.")
public record ExternalSimulator(
    @Setting(
            value = Setting.AUTO,
            doc =
                "A Python function, as \"desk.py:simulate\". It takes the parameters and seed by"
                    + " name.")
        @Nullable String function,
    @Setting(
            value = Setting.AUTO,
            doc = "The interpreter for function: that of PYSPARK_PYTHON, or else python3.")
        @Nullable String python,
    @Setting(
            value = Setting.AUTO,
            doc = "The function's argument for the seed: seed, random_seed or random_state.")
        @Nullable String seedArgument,
    @Setting(
            value = Setting.AUTO,
            doc = "Values that are passed unchanged to every call, beside the parameters.")
        @Nullable Map<String, Object> arguments,
    @Setting(
            value = Setting.AUTO,
            doc = "Or a program and its arguments, as a list; no shell is involved.")
        @Nullable List<String> command,
    @Setting(
            value = "lines",
            doc =
                "Whether the program answers JSON lines, or runs once for each observation with"
                    + " {NAME} and {seed} in its arguments.")
        Protocol protocol,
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
  private static final Pattern FUNCTION =
      Pattern.compile("(?s)(.+\\.py):([\\p{L}_][\\p{L}\\p{N}_]*)");

  /** How a program is asked. */
  public enum Protocol {
    LINES,
    FLAGS
  }

  @Override
  public SimulationProblem build(InputFiles inputs) {
    if ((function == null) == (command == null)) {
      throw BadInputException.about(
          "command",
          (function == null ? "is missing." : "and function are both set.")
              + " Give function = \"desk.py:simulate\", or command = [\"program\", \"argument\"].");
    }

    List<String> words =
        function != null
            ? pythonCommand(function, inputs)
            : ownCommand(requireNonNull(command), inputs);
    List<String> shipped =
        Stream.concat(
                requireNonNullElse(files, List.<String>of()).stream(),
                function == null
                    ? Stream.of()
                    : WorkingDirectory.packageOf(
                        words.get(words.size() - (seedArgument == null ? 2 : 3)), inputs))
            .toList();
    Program program = Program.of(words, shipped, timeout, inputs);
    return variables.problem(
        inputs,
        bare -> {
          Signature signature =
              bare.with(requireNonNullElse(arguments, Map.of()), inputs.columns());
          String seed = requireNonNullElse(seedArgument, "seed");
          if ((function != null || protocol == Protocol.FLAGS)
              && signature.names().contains(seed)) {
            throw BadInputException.about(
                bare.names().contains(seed) ? "parameters" : "arguments",
                "has one named "
                    + Wording.printable(seed)
                    + ", which is what the random seed is passed as. Rename it.");
          }
          if (function != null) {
            variables
                .parameters()
                .forEach((name, own) -> own.warningOfText(name).ifPresent(inputs::note));
          }
          return protocol == Protocol.FLAGS
              ? FlagProtocol.of(program, signature, inputs::note)
              : new LineProtocol(program, signature);
        });
  }

  private List<String> ownCommand(List<String> words, InputFiles inputs) {
    if (python != null) {
      throw BadInputException.about(
          "python", "is for function. Put the interpreter first in command.");
    }
    if (seedArgument != null) {
      throw BadInputException.about("seed-argument", "is for function. Remove it.");
    }
    if (words.size() == 1
        && words.get(0).contains(" ")
        && !inputs.folder().resolve(words.get(0)).exists()) {
      throw BadInputException.about(
          "command",
          "is one word with spaces in it, and no shell will split it. Write a list, as in"
              + " [\"python3\", \"desk.py\"].");
    }
    return words;
  }

  private List<String> pythonCommand(String named, InputFiles inputs) {
    Matcher parts = FUNCTION.matcher(named);
    if (!parts.matches()) {
      throw BadInputException.about(
          "function",
          "is "
              + Wording.quote(named)
              + ". Write the file and the name, as in \"desk.py:simulate\".");
    }
    if (protocol == Protocol.FLAGS) {
      throw BadInputException.about("protocol", "is for command. Remove it.");
    }
    List<String> words =
        new ArrayList<>(Program.python(python, "_function.py", "function", parts.group(1), inputs));
    words.add(parts.group(2));
    Optional.ofNullable(seedArgument).ifPresent(words::add);
    return words;
  }
}
