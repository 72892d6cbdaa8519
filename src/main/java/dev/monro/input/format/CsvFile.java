package dev.monro.input.format;

import dev.monro.storage.Location;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A small text file, read without Spark. */
public final class CsvFile extends LocalTable {
  private final TextFile file;
  private CsvLayout layout;

  public CsvFile(
      Location location, @Nullable Charset encoding, List<String> wanted, Consumer<String> notes)
      throws IOException {
    file = TextFile.of(location, encoding);
    if (file.isGuessed()) {
      notes.accept(TextFile.guessNote(location));
    }
    layout = CsvLayout.of(file, wanted);
  }

  @Override
  <A> A read(Function<Rows, A> reader) {
    try (Reader text = file.open()) {
      return reader.apply(new CsvRows(layout, text, 1, true));
    } catch (IOException e) {
      throw file.explained(e);
    } catch (UncheckedIOException e) {
      throw file.explained(e.getCause());
    }
  }

  @Override
  public void dropHeader(Predicate<String> kind) throws IOException {
    layout = layout.withoutHeader(file, kind);
  }

  @Override
  public List<String> header() {
    return layout.header();
  }

  @Override
  public String headerPlace() {
    return place(layout.headerLine())
        + (file.isGuessed() ? " (read as Windows-1252; problem.encoding names another)" : "");
  }

  @Override
  public char delimiter() {
    return layout.delimiter();
  }

  @Override
  public String place(long position) {
    return file.file() + ":" + position;
  }
}
