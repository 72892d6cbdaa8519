package dev.monro.input;

import static java.util.Objects.requireNonNull;

import dev.monro.input.format.DecimalMark;
import dev.monro.input.format.RowError;
import dev.monro.input.format.SerializableFunction;
import dev.monro.input.format.Shards;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's table, under one set of rules whatever its format and wherever it is read. Columns are
 * found whatever their case and spacing, and every complaint names the file and the line.
 */
public final class InputTable {
  private final NamedTable file;
  private final TableSource source;
  private final List<String> numbers;
  private final Consumer<String> notes;
  private @Nullable NumberStyle style;

  /** What became of a segment: what its reader made, or why it stopped. */
  private record Outcome<A>(@Nullable A value, @Nullable RuntimeException stop, long rows)
      implements Serializable {}

  private InputTable(
      NamedTable file,
      TableSource source,
      List<String> numbers,
      @Nullable DecimalMark mark,
      Consumer<String> notes) {
    this.file = file;
    this.source = source;
    this.numbers = numbers.stream().map(TableSource::fold).toList();
    this.notes = notes;
    this.style = mark == null ? null : new NumberStyle(mark, "decimal-mark in the job says");
  }

  /**
   * Opens a table.
   *
   * @param labels the columns of text that the caller may ask for
   * @param numbers the columns of numbers that the caller may ask for
   */
  public static InputTable open(
      NamedTable file,
      List<String> labels,
      List<String> numbers,
      TableOptions options,
      InputFiles inputs) {
    List<String> wanted = Stream.concat(labels.stream(), numbers.stream()).toList();
    try {
      return new InputTable(
          file,
          file.open(wanted, options, inputs.engine(), inputs::note),
          numbers,
          options.decimalMark(),
          inputs::note);
    } catch (IOException | UncheckedIOException e) {
      throw TableSource.unreadable(file, e);
    }
  }

  public List<String> header() {
    return source.header();
  }

  /** Returns whether the rows have an order. Those of several files have none. */
  public boolean isOrdered() {
    return source.isOrdered();
  }

  /** Returns the position of a column, or -1 if there is none. */
  public int find(String name) {
    int[] found =
        IntStream.range(0, header().size())
            .filter(i -> TableSource.fold(header().get(i)).equals(TableSource.fold(name)))
            .toArray();
    if (found.length > 1) {
      throw headerError(
          found.length + " columns are named " + Wording.quote(name) + ". Rename all but one.");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Returns the position of the first of some names that a column has, or -1. */
  public int findAny(List<String> names) {
    return names.stream().mapToInt(this::find).filter(found -> found >= 0).findFirst().orElse(-1);
  }

  /** Returns the position of a column that must be there. */
  public int column(String name, String remedy) {
    int found = find(name);
    if (found < 0) {
      throw headerError(
          "no column is named "
              + Wording.quote(name)
              + "; the header has "
              + Wording.some(header(), 12)
              + ". "
              + remedy);
    }
    return found;
  }

  /** Returns the same table, where these columns are known to hold numbers. */
  public InputTable withNumbers(List<Integer> columns) {
    return new InputTable(
        file,
        source,
        columns.stream().map(header()::get).toList(),
        style == null ? null : style.mark(),
        notes);
  }

  /** Says that there is no header: the rows begin with the first that has a cell of some kind. */
  public void dropHeader(Predicate<String> kind) {
    try {
      source.dropHeader(kind);
    } catch (IOException | UncheckedIOException e) {
      throw TableSource.unreadable(file, e);
    }
  }

  public String headerPlace() {
    return source.headerPlace();
  }

  public BadInputException headerError(String complaint) {
    return new BadInputException(headerPlace() + ": " + complaint);
  }

  /**
   * Says that no other columns will be read, which spares a columnar file the rest. A position of
   * -1 is passed over.
   */
  public void select(IntStream columns) {
    source.select(columns.filter(column -> column >= 0).boxed().collect(Collectors.toSet()));
  }

  /**
   * Returns what a reader makes of each segment, in order. It may run on an executor, and more than
   * once. A table without rows is refused.
   */
  public <A> List<A> scan(SerializableFunction<TableRow, A> reader) {
    List<String> header = header();
    NumberStyle known = style;
    List<Outcome<A>> outcomes =
        source.scan(rows -> attempt(new TableRow(rows, header, known), reader));
    for (Outcome<A> outcome : outcomes) {
      if (outcome.stop() instanceof RowError error) {
        throw placed(error);
      }
      if (outcome.stop() instanceof NumberStyle.Doubt doubt) {
        style =
            NumberStyle.find(
                source,
                IntStream.range(0, header.size())
                    .filter(i -> numbers.contains(TableSource.fold(header.get(i))))
                    .toArray(),
                doubt,
                notes);
        return scan(reader);
      }
    }
    if (outcomes.stream().allMatch(outcome -> outcome.rows() == 0)) {
      throw new BadInputException(file + ": there are no rows below the header. Add the data.");
    }
    return outcomes.stream().map(outcome -> requireNonNull(outcome.value())).toList();
  }

  /** Returns what a reader makes of each row, in order. All of it comes to the driver. */
  public <A> List<A> rows(SerializableFunction<TableRow, A> reader) {
    return scan(
            row -> {
              List<A> own = new ArrayList<>();
              while (row.next()) {
                own.add(reader.apply(row));
              }
              return own;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static <A> Outcome<A> attempt(TableRow row, Function<TableRow, A> reader) {
    try {
      A value = reader.apply(row);
      return new Outcome<>(value, null, row.count());
    } catch (RowError | NumberStyle.Doubt stop) {
      return new Outcome<>(null, stop, row.count());
    }
  }

  /**
   * Deals the rows into shards. A scan must have found the cells that the dealer reads to be right.
   */
  public Shards shuffle(int count, SerializableFunction<TableRow, Iterator<Shards.Block>> dealer) {
    List<String> header = header();
    NumberStyle known = style;
    return source.shuffle(count, rows -> dealer.apply(new TableRow(rows, header, known)));
  }

  /** Returns the file and the line, or row, of a position. */
  public String place(long position) {
    return source.place(position);
  }

  /** Returns a position as seen from another: by its line alone if they share a file. */
  public String place(long position, long from) {
    Pattern numbered = Pattern.compile("(?s)(.*)(:|, row )(\\d+)");
    Matcher own = numbered.matcher(place(position));
    Matcher other = numbered.matcher(place(from));
    return own.matches() && other.matches() && own.group(1).equals(other.group(1))
        ? (own.group(2).equals(":") ? "line " : "row ") + own.group(3)
        : place(position);
  }

  public BadInputException placed(RowError error) {
    return error(error.position(), String.valueOf(error.getMessage()));
  }

  public BadInputException error(long position, String complaint) {
    return new BadInputException(place(position) + ": " + complaint);
  }
}
