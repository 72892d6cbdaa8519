package dev.monro.spark.tables;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.input.Key;
import dev.monro.input.KeySet;
import dev.monro.input.NamedTable;
import dev.monro.input.TableEngine;
import dev.monro.input.TableOptions;
import dev.monro.input.format.CellTable;
import dev.monro.input.format.CsvFile;
import dev.monro.input.format.DecimalMark;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.input.history.Totals;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.TaskFailures;
import dev.monro.storage.Column;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * A job's keys as an RDD, each with its columns and its rows of the problem's input. Only a few
 * ever come to the driver.
 */
public final class KeyTable implements KeySet {
  private static final int FIRST = 8;

  /** A text file up to this size is read by the driver, so that executors need not see it. */
  private static final long SMALL_BYTES = 1 << 20;

  /** The keys of a task, unless they are too few to give each core many tasks. */
  private static final int KEYS_A_TASK = 1000;

  private static final int TASKS_A_CORE = 16;
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");

  private final JavaPairRDD<String, JavaSerialized<Key>> keys;
  private final List<Column> columns;
  private final List<String> header;
  private final Census census;

  /**
   * A table's columns, and its rows by key.
   *
   * @param typed whether its cells say if they are numbers
   */
  private record Keyed(
      CellTable shape,
      boolean typed,
      long count,
      JavaPairRDD<String, JavaSerialized<List<CellTable.Row>>> rows) {}

  /**
   * What one pass shows of the keys.
   *
   * @param whole for each of the key's columns, whether it has only whole numbers
   * @param total a key that only sums up the others; empty if there is none
   */
  private record Census(long size, List<Boolean> whole, List<Key> first, String total)
      implements Serializable {
    Census plus(Census other) {
      return new Census(
          size + other.size,
          IntStream.range(0, whole.size())
              .mapToObj(k -> whole.get(k) && other.whole.get(k))
              .toList(),
          Stream.concat(first.stream(), other.first.stream())
              .sorted(Comparator.comparing(key -> Key.order(key.texts())))
              .limit(FIRST)
              .toList(),
          total.compareTo(other.total) > 0 ? total : other.total);
    }
  }

  KeyTable(SessionProvider sessions, TableEngine engine, Request request, Consumer<String> notes) {
    List<String> names = request.names();
    TableSource input =
        request.input() == null
            ? null
            : open(request.input(), request.inputOptions(), engine, names, notes);
    boolean splits =
        input != null
            && (request.table() == null
                || IntStream.of(CellTable.headerOf(input).find(names))
                    .allMatch(column -> column >= 0));
    Keyed split = splits ? keyed(sessions, requireNonNull(input), names) : null;
    Keyed listed =
        request.table() == null
            ? requireNonNull(split)
            : keyed(
                sessions, open(request.table(), request.options(), engine, names, notes), names);
    int cores = sessions.session().sparkContext().defaultParallelism();
    long about =
        request.table() == null ? listed.rows().keys().countApproxDistinct(0.05) : listed.count();
    Partitioner tasks =
        new KeyPartitioner(
            (int)
                Math.max(
                    about / KEYS_A_TASK + 1, Math.min(2 * about, (long) TASKS_A_CORE * cores)));
    Maker maker =
        new Maker(
            names,
            listed.shape(),
            listed.typed(),
            request.table() != null,
            split == null ? null : split.shape(),
            request.options().decimalMark());
    JavaPairRDD<String, JavaSerialized<Key>> all =
        request.table() == null || split == null
            ? listed.rows().groupByKey(tasks).mapValues(own -> maker.key(own, own))
            : listed
                .rows()
                .cogroup(split.rows(), tasks)
                .filter(both -> both._2()._1().iterator().hasNext())
                .mapValues(both -> maker.key(both._1(), both._2()));
    this.census =
        TaskFailures.unwrapped(
            () ->
                all.values()
                    .map(key -> new JavaSerialized<>(maker.census(key.get())))
                    .treeReduce((one, other) -> new JavaSerialized<>(one.get().plus(other.get())))
                    .get());
    if (census.size() == 0) {
      throw BadInputException.about(
          "key",
          "has only "
              + Wording.printable(census.total())
              + ", which sums up other rows. Add those, or remove for-each.");
    }
    if (!census.total().isEmpty()) {
      notes.accept(
          "The rows with "
              + Wording.printable(census.total())
              + " are taken for sums of the others, and left out. To decide for them, list the keys"
              + " in for-each.table.");
    }
    this.keys = census.total().isEmpty() ? all : all.filter(own -> !maker.isTotal(own._2().get()));
    int[] places = listed.shape().find(names);
    this.columns =
        IntStream.range(0, places.length)
            .mapToObj(
                k ->
                    new Column(
                        listed.shape().header().get(places[k]),
                        census.whole().get(k) ? Column.Type.LONG : Column.Type.TEXT))
            .toList();
    this.header =
        request.table() == null
            ? columns.stream().map(Column::name).toList()
            : listed.shape().header();
  }

  private static TableSource open(
      NamedTable table,
      TableOptions options,
      TableEngine engine,
      List<String> names,
      Consumer<String> notes) {
    try {
      TableFiles files = table instanceof NamedTable.InFiles own ? TableFiles.of(own.file()) : null;
      return files != null && files.isSmallText() && files.root().size() > SMALL_BYTES
          ? engine.open(files, names, options.charset(), notes)
          : table.open(names, options, engine, notes);
    } catch (IOException | UncheckedIOException e) {
      throw TableSource.unreadable(table, e);
    }
  }

  private static Keyed keyed(SessionProvider sessions, TableSource source, List<String> names) {
    CellTable shape = CellTable.headerOf(source);
    int[] places = shape.find(names);
    IntStream.range(0, places.length)
        .filter(k -> places[k] < 0)
        .findFirst()
        .ifPresent(
            k -> {
              throw BadInputException.about(
                  "key",
                  "names "
                      + Wording.quote(names.get(k))
                      + ", which is no column at "
                      + source.headerPlace()
                      + ". "
                      + Wording.suggestion(names.get(k), shape.header()));
            });
    DistributedTable.Spread all;
    if (source instanceof DistributedTable distributed) {
      all = distributed.spread();
    } else {
      List<CellTable.Row> rows = CellTable.copyOf(source, Long.MAX_VALUE).rows();
      all =
          new DistributedTable.Spread(
              rows.size(),
              JavaSparkContext.fromSparkContext(sessions.session().sparkContext())
                  .parallelize(
                      ListUtils.partition(rows, KEYS_A_TASK).stream()
                          .map(some -> new JavaSerialized<>(List.copyOf(some)))
                          .collect(Collectors.toList())));
    }
    if (all.count() == 0) {
      throw new BadInputException(
          source.headerPlace() + ": there are no rows below the header. Add the data.");
    }
    return new Keyed(
        shape,
        !(source instanceof CsvFile || source instanceof CsvFiles),
        all.count(),
        all.blocks()
            .flatMapToPair(
                block ->
                    block.get().stream()
                        .collect(Collectors.groupingBy(row -> Key.order(row.texts(places))))
                        .entrySet()
                        .stream()
                        .map(
                            own -> new Tuple2<>(own.getKey(), new JavaSerialized<>(own.getValue())))
                        .iterator()));
  }

  /**
   * Makes keys on the executors.
   *
   * @param listed whether the table has one row for each key
   */
  private record Maker(
      List<String> names,
      CellTable table,
      boolean typed,
      boolean listed,
      @Nullable CellTable input,
      @Nullable DecimalMark mark)
      implements Serializable {
    private static List<CellTable.Row> sorted(
        Iterable<JavaSerialized<List<CellTable.Row>>> blocks) {
      return StreamSupport.stream(blocks.spliterator(), false)
          .flatMap(block -> block.get().stream())
          .sorted(CellTable.Row.ORDER)
          .toList();
    }

    JavaSerialized<Key> key(
        Iterable<JavaSerialized<List<CellTable.Row>>> own,
        Iterable<JavaSerialized<List<CellTable.Row>>> inputs) {
      List<CellTable.Row> rows = sorted(own);
      CellTable.Row row = rows.get(0);
      int[] places = table.find(names);
      List<String> texts = row.texts(places);
      Map<String, Object> cells = new LinkedHashMap<>();
      (listed ? IntStream.range(0, table.header().size()) : IntStream.of(places))
          .filter(i -> !row.texts()[i].isEmpty())
          .forEach(i -> cells.put(table.header().get(i), value(row, i)));
      Key key =
          new Key(
              IntStream.of(places).mapToObj(table.header()::get).toList(),
              texts,
              cells,
              input == null
                  ? null
                  : input.with(listed ? sorted(inputs) : rows).where(names, texts));
      if (texts.contains("")) {
        throw new BadInputException(
            row.place()
                + ": column "
                + Wording.quote(names.get(texts.indexOf("")))
                + " is empty, and is part of the key. Fill it in, or delete the row.");
      }
      if (listed && rows.size() > 1) {
        throw new BadInputException(
            rows.get(1).place()
                + ": the key "
                + Wording.printable(key.label())
                + " is also at "
                + row.place()
                + ". Keep one row for each key, or add a column to for-each.key.");
      }
      return new JavaSerialized<>(key);
    }

    /** A code such as 007 stays text. */
    private Object value(CellTable.Row row, int column) {
      String text = row.texts()[column];
      double number =
          typed || text.matches("0\\d+")
              ? row.number(column)
              : requireNonNullElse(
                      mark,
                      table.delimiter() == ';' && text.contains(",")
                          ? DecimalMark.COMMA
                          : DecimalMark.POINT)
                  .parse(text);
      return !Double.isFinite(number)
          ? (text.matches("(?i)true|false") ? (Object) Boolean.valueOf(text) : text)
          : WHOLE.matcher(text).matches() ? (Object) Long.valueOf(text) : (Object) number;
    }

    boolean isTotal(Key key) {
      return !listed && key.texts().stream().anyMatch(Totals::isPlainSum);
    }

    Census census(Key key) {
      return isTotal(key)
          ? new Census(0, Collections.nCopies(names.size(), true), List.of(), key.label())
          : new Census(
              1,
              key.names().stream().map(name -> key.columns().get(name) instanceof Long).toList(),
              List.of(new Key(key.names(), key.texts(), key.columns(), null)),
              "");
    }
  }

  /** Returns the keys, under their {@link Key#order}. */
  public JavaPairRDD<String, JavaSerialized<Key>> all() {
    return keys;
  }

  @Override
  public long size() {
    return census.size();
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public Stream<Key> first() {
    return census.first().stream().map(key -> keys.lookup(Key.order(key.texts())).get(0).get());
  }
}
