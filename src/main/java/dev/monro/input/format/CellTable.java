package dev.monro.input.format;

import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Some rows of a table in memory, which can travel to an executor and still name their lines. */
public final class CellTable extends LocalTable implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<String> header;
  private final String headerPlace;
  private final char delimiter;
  private final boolean ordered;
  private final List<Row> rows;

  /**
   * A row's cells, and where it was.
   *
   * @param numbers those that are stored as numbers; empty if none is
   * @param file the words that come before the line's number
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Row(String[] texts, double[] numbers, String file, long line)
      implements Serializable {
    public static final Comparator<Row> ORDER =
        Comparator.comparing(Row::file).thenComparingLong(Row::line);

    public static Row of(Rows rows, int width, String file, long line) {
      double[] numbers = Vectors.of(width, rows::storedNumber);
      return new Row(
          IntStream.range(0, width).mapToObj(rows::text).toArray(String[]::new),
          Arrays.stream(numbers).allMatch(Double::isNaN) ? new double[0] : numbers,
          file,
          line);
    }

    public double number(int column) {
      return numbers.length == 0 ? Double.NaN : numbers[column];
    }

    public List<String> texts(int[] columns) {
      return IntStream.of(columns).mapToObj(column -> texts[column]).toList();
    }

    public String place() {
      return file + line;
    }
  }

  private CellTable(
      List<String> header, String headerPlace, char delimiter, boolean ordered, List<Row> rows) {
    this.header = header;
    this.headerPlace = headerPlace;
    this.delimiter = delimiter;
    this.ordered = ordered;
    this.rows = rows;
  }

  /** Returns a table's columns, with no rows. */
  public static CellTable headerOf(TableSource source) {
    return new CellTable(
        List.copyOf(source.header()),
        source.headerPlace(),
        source.delimiter(),
        source.isOrdered(),
        List.of());
  }

  /** Copies a table of up to so many cells. */
  public static CellTable copyOf(TableSource source, long most) {
    int width = source.header().size();
    List<Row> found =
        source
            .scan(
                all -> {
                  List<Row> own = new ArrayList<>();
                  try {
                    while ((long) own.size() * width <= most && all.next()) {
                      own.add(Row.of(all, width, "", all.position()));
                    }
                  } catch (RowError e) {
                    own.add(
                        new Row(
                            new String[0],
                            new double[0],
                            String.valueOf(e.getMessage()),
                            e.position()));
                  }
                  return own;
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    if ((long) found.size() * width > most) {
      throw new BadInputException(
          source.headerPlace()
              + ": every key would need a copy of this table, which has over "
              + Wording.count(most, "cell")
              + ". Give it the key's columns, or shorten it.");
    }
    return headerOf(source)
        .with(
            found.stream()
                .map(
                    row -> {
                      String place = source.place(row.line());
                      if (row.texts().length < width) {
                        throw new BadInputException(place + ": " + row.file());
                      }
                      String file = place.replaceFirst("\\d+$", "");
                      return new Row(
                          row.texts(),
                          row.numbers(),
                          file.intern(),
                          Long.parseLong(place.substring(file.length())));
                    })
                .toList());
  }

  public CellTable with(List<Row> others) {
    return new CellTable(header, headerPlace, delimiter, ordered, others);
  }

  public List<Row> rows() {
    return rows;
  }

  /** Returns the position of each of some columns; -1 for one that it lacks. */
  public int[] find(List<String> names) {
    List<String> folded = header.stream().map(TableSource::fold).toList();
    return names.stream().mapToInt(name -> folded.indexOf(TableSource.fold(name))).toArray();
  }

  /**
   * Returns the rows that have some texts in some columns, without those columns. One that it lacks
   * holds for every row.
   */
  public CellTable where(List<String> names, List<String> texts) {
    int[] columns = find(names);
    int[] kept =
        IntStream.range(0, header.size())
            .filter(i -> IntStream.of(columns).noneMatch(column -> column == i))
            .toArray();
    return kept.length == header.size()
        ? this
        : new CellTable(
            IntStream.of(kept).mapToObj(header::get).toList(),
            headerPlace,
            delimiter,
            ordered,
            rows.stream()
                .filter(
                    row ->
                        IntStream.range(0, columns.length)
                            .allMatch(
                                k ->
                                    columns[k] < 0 || row.texts()[columns[k]].equals(texts.get(k))))
                .map(
                    row ->
                        new Row(
                            row.texts(kept).toArray(String[]::new),
                            row.numbers().length == 0
                                ? row.numbers()
                                : Vectors.of(kept.length, k -> row.number(kept[k])),
                            row.file(),
                            row.line()))
                .toList());
  }

  @Override
  <A> A read(Function<Rows, A> reader) {
    return reader.apply(
        new Rows() {
          private int at = -1;

          @Override
          public boolean next() {
            return ++at < rows.size();
          }

          @Override
          public String text(int column) {
            return rows.get(at).texts()[column];
          }

          @Override
          public double storedNumber(int column) {
            return rows.get(at).number(column);
          }

          @Override
          public long position() {
            return at + 1L;
          }
        });
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public String headerPlace() {
    return headerPlace;
  }

  @Override
  public char delimiter() {
    return delimiter;
  }

  @Override
  public boolean isOrdered() {
    return ordered;
  }

  @Override
  public String place(long position) {
    return position < 1 || position > rows.size()
        ? headerPlace
        : rows.get((int) position - 1).place();
  }
}
