package dev.monro.cli;

import dev.monro.settings.RegistryEntries;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "list", description = "List the models and methods, or the settings of one.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ListCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "A model or a method; or job, for the keys of every job.")
  @Nullable String name;

  @Option(names = "--markdown", hidden = true)
  boolean markdown;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (markdown) {
      out.print(SettingsReference.markdown());
    } else if (name == null) {
      SettingsReference.groups()
          .forEach(
              (title, types) -> {
                out.println(title);
                types.stream()
                    .map(RegistryEntries::of)
                    .forEach(entry -> out.printf("  %-20s %s%n", entry.name(), entry.doc()));
                out.println();
              });
      out.println(
          "monro list NAME shows the settings of one; monro list job, the keys of every job.");
    } else {
      SettingsReference.print(name, out);
    }
    return 0;
  }
}
