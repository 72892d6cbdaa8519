package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.text.StringTokenizer;

/** Runs a page's shell blocks, and checks that each prints the lines of the text block after it. */
public final class Tutorial {
  private static final Pattern BLOCK =
      Pattern.compile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?");

  private Tutorial() {}

  /** What it writes goes to a folder. Commands that match a pattern are passed over. */
  public static void follow(
      String page, Path folder, Map<String, String> environment, String passedOver)
      throws Exception {
    List<MatchResult> blocks = BLOCK.matcher(Files.readString(Path.of(page))).results().toList();
    assertThat(blocks).anyMatch(block -> block.group(2) != null);
    for (MatchResult block : blocks) {
      StringBuilder printed = new StringBuilder();
      for (String line : block.group(1).lines().filter(own -> !own.matches(passedOver)).toList()) {
        String command =
            line.replaceFirst(" +#.*", "").replaceAll(" (mine|results)\\b", " " + folder + "/$1");
        printed.append(run(command, folder, environment).succeeded().out());
      }
      if (block.group(2) != null) {
        assertThat(printed.toString().lines()).containsSubsequence(block.group(2).lines().toList());
      }
    }
  }

  /** Monro itself runs in this JVM, whose Spark is warm. */
  private static Cli run(String command, Path folder, Map<String, String> environment)
      throws Exception {
    if (!command.startsWith("scripts/monro ")) {
      return Spawned.run(environment, "bash", "-c", command);
    }
    String out =
        command.contains(" run ") && !command.contains("--out")
            ? " --out " + folder.resolve("out")
            : "";
    return Cli.run(
        new StringTokenizer(command + out, ' ', '\'').getTokenList().stream().skip(1).toArray());
  }
}
