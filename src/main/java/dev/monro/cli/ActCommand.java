package dev.monro.cli;

import dev.monro.input.format.TextFile;
import dev.monro.lookup.PolicyLookup;
import dev.monro.report.Csv;
import dev.monro.result.Result;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "act",
    description = "Print the recommended policy's action in some states, as CSV.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ActCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(index = "0", paramLabel = "DIR", description = "The result folder.")
  String folder;

  @Parameters(
      index = "1..*",
      paramLabel = "STATE",
      description = "A state, such as worn, 3,5,4 or '(-1,0)'.")
  List<String> states = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "FILE",
      description = "A text file with one more state on each line.")
  @Nullable String file;

  @Option(names = "--step", paramLabel = "N", description = "The step of a finite horizon, from 0.")
  int step;

  @Option(names = "--scenario", paramLabel = "LABEL", description = "The scenario of a sweep.")
  @Nullable String scenario;

  @Mixin ModelOptions model;

  @Override
  public Integer call() throws IOException {
    if (file != null && (!Location.of(file).exists() || Location.of(file).isFolder())) {
      throw new BadInputException(
          "--states names " + Wording.quote(file) + ", which is not a file. Check the path.");
    }
    List<String> all =
        Stream.concat(
                states.stream(),
                file == null
                    ? Stream.empty()
                    : TextFile.of(Location.of(file)).read().lines().filter(line -> !line.isBlank()))
            .toList();
    if (all.isEmpty()) {
      throw new BadInputException(
          "No state is given. Name some after the folder, or give --states.");
    }
    model.useJars();
    List<@Nullable String> actions =
        new PolicyLookup(Result.open(Location.of(folder)), scenario, model.settings)
            .actions(all, step);
    PrintWriter out = spec.commandLine().getOut();
    out.print(Csv.line(List.of("state", "action")));
    IntStream.range(0, all.size())
        .forEach(k -> out.print(Csv.line(Arrays.asList(all.get(k), actions.get(k)))));
    List<String> missing =
        IntStream.range(0, all.size())
            .filter(k -> actions.get(k) == null)
            .mapToObj(all::get)
            .map(Wording::quote)
            .toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "The policy has no action for "
              + Wording.some(missing, 5)
              + ". The process ends there, or never gets there; recommended.csv shows how states"
              + " are written.");
    }
    return 0;
  }
}
