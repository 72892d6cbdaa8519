package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.cli.Main;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A command, run in this JVM or as a process of its own. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  public Cli succeeded() {
    return ended(0);
  }

  public void said(String words) {
    assertThat(out + err).contains(words);
  }

  public Cli ended(int expected) {
    assertThat(status).as(out + err).isEqualTo(expected);
    return this;
  }

  /** Asserts bad input, explained by these words and without a stack trace. */
  public void refused(String... words) {
    assertThat(ended(2).err).contains(words).doesNotContain("\tat ", "Exception");
  }

  public static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Result result(Path folder) {
    return Result.open(Location.of(folder.toString()));
  }

  /** Returns every cell of every table but the timings. Doubles print all their bits. */
  public static List<String> content(Result result) {
    List<String> rows = new ArrayList<>();
    for (ResultTable table : ResultTable.values()) {
      List<String> names =
          table.columns().stream()
              .map(Column::name)
              .filter(name -> !name.equals("seconds"))
              .toList();
      result.forEach(table, row -> rows.add(table + " " + names.stream().map(row::text).toList()));
    }
    return rows;
  }

  public static List<String> content(Path folder) {
    return content(result(folder));
  }
}
