package dev.monro.spark.tables;

import static java.util.Objects.requireNonNull;

import dev.monro.input.format.CellTable;
import dev.monro.input.format.RowError;
import dev.monro.input.format.Rows;
import dev.monro.input.format.SerializableFunction;
import dev.monro.input.format.Shards;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.ResultDataFrames;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.net.URI;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A table whose segments are the splits of Spark's reader. */
abstract class DistributedTable implements TableSource {
  private static final long SPLIT_BYTES = 32 << 20;
  private static final int BLOCK_CELLS = 200_000;

  final SparkSession session;
  private final String name;
  private final List<Location> files;
  private final SessionProvider sessions;
  private final NavigableMap<Long, Place> places = new TreeMap<>();
  private @Nullable JavaRDD<Part> parts;

  /** A segment with the rows that it decodes to. It never leaves its task. */
  record Part(Segment segment, Rows rows) {}

  private record Scanned<A>(Segment.Extent extent, A value) implements Serializable {}

  /** A segment's file, and how many lines of it come before the segment. */
  private record Place(String url, long before) {}

  /** A table's rows in blocks, which stay with the executors. */
  record Spread(long count, JavaRDD<JavaSerialized<List<CellTable.Row>>> blocks) {}

  /**
   * A query whose rows end with a file's URL and a split's offset, and how to read its segments.
   */
  record Query(Dataset<Row> records, SerializableFunction<Segment, Rows> decoder) {}

  DistributedTable(SessionProvider sessions, TableFiles files) {
    this(sessions, reader(sessions, files), files.root().toString(), files.files());
  }

  DistributedTable(
      SessionProvider sessions, SparkSession session, String name, List<Location> files) {
    this.sessions = sessions;
    this.session = session;
    this.name = name;
    this.files = files;
  }

  /** Returns a session that reads some files alike wherever it runs. */
  static SparkSession reader(SessionProvider sessions, TableFiles files) {
    SparkSession session =
        SessionProvider.beside(
            sessions.reading(files.files().isEmpty() ? files.root() : files.files().get(0)));
    // Splits depend on the files alone, never on the cores.
    session.conf().set("spark.sql.files.minPartitionNum", 1);
    session.conf().set("spark.sql.files.maxPartitionBytes", SPLIT_BYTES);
    session.conf().set("spark.sql.files.openCostInBytes", SPLIT_BYTES / 32);
    session.conf().set("spark.sql.sources.parallelPartitionDiscovery.threshold", 10_000);
    session.conf().set("spark.sql.caseSensitive", true);
    session.conf().set("spark.sql.session.timeZone", "UTC");
    return session;
  }

  /** Returns the queries that together read every file once. */
  abstract List<Query> queries();

  /** Returns how a line or row is written after its file. */
  String separator() {
    return ", row ";
  }

  @Override
  public String headerPlace() {
    return name;
  }

  /** Returns whether the files are to be read again, in a way that this has just chosen. */
  boolean changesCourse(List<Segment.Extent> extents) {
    return false;
  }

  static Dataset<Row> withOrigin(Dataset<Row> files, Stream<Column> columns) {
    return files.select(
        Stream.concat(
                columns,
                Stream.of(
                    functions.col("_metadata.file_path"),
                    functions.col("_metadata.file_block_start")))
            .toArray(Column[]::new));
  }

  static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  static String[] patterns(List<Location> files) {
    return files.stream().map(Location::pattern).toArray(String[]::new);
  }

  /** Returns the segments, on partitions that stay the same from one pass to the next. */
  private JavaRDD<Part> parts() {
    if (parts == null) {
      List<JavaRDD<Part>> each = new ArrayList<>();
      int before = 0;
      for (Query query : queries()) {
        int first = before;
        SerializableFunction<Segment, Rows> decoder = query.decoder();
        each.add(
            ResultDataFrames.rows(query.records())
                .mapPartitionsWithIndex(
                    (partition, records) ->
                        IteratorUtils.transformedIterator(
                            Segment.in(first + partition, records),
                            segment -> new Part(segment, decoder.apply(segment))),
                    false));
        before += each.get(each.size() - 1).getNumPartitions();
      }
      parts = each.stream().reduce(JavaRDD::union).orElseThrow();
    }
    return parts;
  }

  /** Makes the next pass ask for the queries again. */
  void forgetSegments() {
    parts = null;
  }

  @Override
  public boolean isOrdered() {
    return files.size() == 1;
  }

  @Override
  public <A> List<A> scan(SerializableFunction<Rows, A> reader) {
    List<Scanned<A>> scanned = new ArrayList<>();
    try {
      Waves.collect(
          session,
          parts()
              .map(
                  part -> {
                    A value = reader.apply(part.rows());
                    return new JavaSerialized<>(new Scanned<>(part.segment().extent(), value));
                  }),
          parts().getNumPartitions(),
          scanned::add);
    } catch (Exception e) {
      // Scala throws its checked exceptions undeclared.
      if (!(e instanceof SparkThrowable)
          || ExceptionUtils.indexOfType(e, OutOfMemoryError.class) >= 0) {
        throw e;
      }
      throw TableSource.unreadable(name, ExceptionUtils.getRootCause(e));
    }
    scanned.sort(
        Comparator.comparing((Scanned<A> own) -> own.extent().url())
            .thenComparingLong(own -> own.extent().offset())
            .thenComparingLong(own -> own.extent().first()));
    List<Segment.Extent> extents = scanned.stream().map(Scanned::extent).toList();
    places.clear();
    Map<String, Long> lines = new HashMap<>();
    extents.forEach(
        extent ->
            places.put(
                extent.first(),
                new Place(
                    extent.url(),
                    lines.merge(extent.url(), extent.count(), Long::sum) - extent.count())));
    if (changesCourse(extents)) {
      forgetSegments();
      return scan(reader);
    }
    return scanned.stream().map(Scanned::value).toList();
  }

  @Override
  public Shards shuffle(int count, SerializableFunction<Rows, Iterator<Shards.Block>> dealer) {
    sessions.pin();
    // A small whole number's hash is itself, so each partition is one shard.
    return new ShuffledShards(
        session,
        parts()
            .flatMap(part -> dealer.apply(part.rows()))
            .mapToPair(block -> new Tuple2<>(block.shard(), block.words()))
            .partitionBy(new HashPartitioner(count))
            .values());
  }

  /** Checks that every row can be read, and returns them all. */
  Spread spread() {
    long count = 0;
    for (Object found : scan(DistributedTable::countOrError)) {
      if (found instanceof RowError error) {
        throw new BadInputException(place(error.position()) + ": " + error.getMessage());
      }
      count += (Long) found;
    }
    sessions.pin();
    int width = header().size();
    Map<Long, Map.Entry<String, Long>> starts = new HashMap<>();
    places.forEach(
        (first, own) ->
            starts.put(first, new AbstractMap.SimpleEntry<>(file(own), own.before() + 1 - first)));
    return new Spread(
        count,
        parts()
            .flatMap(
                part -> {
                  Map.Entry<String, Long> start =
                      requireNonNull(starts.get(part.segment().firstPosition()));
                  Rows rows = part.rows();
                  AtomicBoolean more = new AtomicBoolean(true);
                  return Stream.generate(
                          () -> {
                            List<CellTable.Row> block = new ArrayList<>();
                            while (block.size() * width < BLOCK_CELLS && more.get()) {
                              more.set(
                                  rows.next()
                                      && block.add(
                                          CellTable.Row.of(
                                              rows,
                                              width,
                                              start.getKey(),
                                              start.getValue() + rows.position())));
                            }
                            return block;
                          })
                      .takeWhile(block -> !block.isEmpty())
                      .map(JavaSerialized::new)
                      .iterator();
                }));
  }

  private static Object countOrError(Rows rows) {
    long count = 0;
    try {
      while (rows.next()) {
        count++;
      }
    } catch (RowError e) {
      return e;
    }
    return count;
  }

  /** Returns the words that come before the number of a line. */
  private String file(Place place) {
    String path = place.url().isEmpty() ? "" : URI.create(place.url()).getPath();
    return files.stream()
            .filter(known -> known.url().endsWith(path) && !path.isEmpty())
            .findFirst()
            .map(Location::toString)
            .orElse(name)
        + separator();
  }

  @Override
  public String place(long position) {
    Map.Entry<Long, Place> segment = requireNonNull(places.floorEntry(position));
    return file(segment.getValue())
        + (segment.getValue().before() + position - segment.getKey() + 1);
  }
}
