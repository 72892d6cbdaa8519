package dev.monro.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.testing.Tutorial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorials/planner.md"})
  void aPagePrintsWhatItShows(String page) throws Exception {
    Tutorial.follow(page, folder, Map.of(), "mvn .*");
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Path.of("./README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        for (MatchResult link :
            Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)")
                .matcher(Files.readString(page))
                .results()
                .toList()) {
          Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
          assertThat(target).as(page + link.group()).exists();
          if (link.group(2) != null) {
            assertThat(
                    Files.readAllLines(target).stream()
                        .filter(line -> line.startsWith("#"))
                        .map(
                            line ->
                                line.toLowerCase(Locale.ROOT)
                                    .replaceAll("[^\\w -]", "")
                                    .strip()
                                    .replace(' ', '-')))
                .as(page + link.group())
                .contains(link.group(2));
          }
        }
      }
    }
  }
}
