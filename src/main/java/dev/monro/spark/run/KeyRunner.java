package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Deadline;
import dev.monro.input.Key;
import dev.monro.job.ForEach;
import dev.monro.job.PlanRun;
import dev.monro.method.Cores;
import dev.monro.result.Decision;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.StagedTables;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.JobScope;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.SharedLocation;
import dev.monro.spark.tables.KeyTable;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import dev.monro.storage.ObjectFile;
import dev.monro.storage.ParquetSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Decides for each key. Executors store their decisions every few seconds in files of their own,
 * and at the end write the tables from those.
 */
final class KeyRunner implements PlanRun.Engine {
  private static final long STORING_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** The stored bytes that make one file of each table. */
  private static final long PART_BYTES = 4 << 20;

  private final ForEach job;
  private final KeyTable keys;
  private final boolean ownCode;
  private final SessionProvider sessions;
  private final ProgressListener progress;
  private @Nullable Location journal;

  KeyRunner(ForEach job, boolean ownCode, SessionProvider sessions, ProgressListener progress) {
    this.job = job;
    this.keys = (KeyTable) job.keys();
    this.ownCode = ownCode;
    this.sessions = sessions;
    this.progress = progress;
  }

  private JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(sessions.session().sparkContext());
  }

  @Override
  public void say(String line) {
    progress.say(line);
  }

  /** Returns all that has been stored. A task that ran twice has stored its keys twice. */
  private JavaPairRDD<String, JavaSerialized<Decision>> stored(List<Location> files) {
    SharedLocation folder = SharedLocation.of(sessions.session(), requireNonNull(journal));
    return context()
        .parallelize(
            files.stream().map(Location::name).collect(Collectors.toList()),
            Math.max(files.size() / 50 + 1, context().defaultParallelism()))
        .flatMapToPair(
            name ->
                ObjectFile.readList(folder.get().resolve(name), Decision.class)
                    .orElse(List.of())
                    .stream()
                    .map(own -> new Tuple2<>(Key.order(own.key()), new JavaSerialized<>(own)))
                    .iterator());
  }

  @Override
  public void replicate(ResultWriter writer, Deadline deadline) {
    Location folder = writer.keys();
    journal = folder;
    if (!sessions.executorsReach(folder)) {
      throw new BadInputException(
          "The executors write the decisions, and cannot see the result folder. Give --out one that"
              + " they share, such as hdfs:// or s3a://.");
    }
    try (JobScope ignored = new JobScope(sessions.session())) {
      List<Location> files = folder.exists() ? folder.dataFiles() : List.of();
      JavaRDD<JavaSerialized<Key>> open =
          (files.isEmpty()
                  ? keys.all()
                  : keys.all().subtractByKey(stored(files).mapValues(any -> 0)))
              .values();
      long left = files.isEmpty() ? keys.size() : open.count();
      if (left < keys.size()) {
        say(
            "Resuming: "
                + Wording.number((double) (keys.size() - left))
                + " of "
                + Wording.count(keys.size(), "key")
                + " are stored.");
      }
      Broadcast<JavaSerialized<ForEach.Decider>> decider =
          context().broadcast(new JavaSerialized<>(job.decider()));
      NodeTasks.Work<JavaSerialized<Key>, Long> work =
          deciding(decider, SharedLocation.of(sessions.session(), folder), control(decider));
      AtomicLong done = new AtomicLong();
      progress.counting("key");
      new NodeTasks(context(), progress)
          .run(
              IntStream.range(0, open.getNumPartitions())
                  .mapToObj(
                      task -> new NodeTasks.Errand<>(partition(open, task), work, done::addAndGet))
                  .iterator(),
              new Semaphore(Integer.MAX_VALUE),
              deadline,
              () -> {
                writer.journal().flushIfDue();
                progress.advance(
                    (double) done.get() / (double) Math.max(1, left),
                    keys.size() - left + done.get(),
                    keys.size());
              });
    }
  }

  private static <T> JavaRDD<T> partition(JavaRDD<T> all, int number) {
    return PartitionPruningRDD.create(
            all.rdd(),
            (scala.Function1<Object, Object> & Serializable) index -> index.equals(number))
        .toJavaRDD();
  }

  /**
   * Returns a trial of the user's model that works on some executor, if one of the first keys gives
   * one.
   */
  private NodeTasks.@Nullable Control control(Broadcast<JavaSerialized<ForEach.Decider>> decider) {
    int tasks = 2 * context().defaultParallelism();
    return !ownCode || context().isLocal()
        ? null
        : keys.first()
            .map(key -> trial(decider, key))
            .filter(
                trial ->
                    context()
                            .parallelize(Collections.nCopies(tasks, 0), tasks)
                            .filter(any -> trial.run().isEmpty())
                            .count()
                        > 0)
            .findFirst()
            .orElse(null);
  }

  private static NodeTasks.Control trial(
      Broadcast<JavaSerialized<ForEach.Decider>> decider, Key key) {
    return () -> decider.value().get().tryOut(key);
  }

  private static NodeTasks.Work<JavaSerialized<Key>, Long> deciding(
      Broadcast<JavaSerialized<ForEach.Decider>> decider,
      SharedLocation folder,
      NodeTasks.@Nullable Control control) {
    return (open, node) -> {
      List<Decision> waiting = new ArrayList<>();
      long count = 0;
      long stored = System.nanoTime();
      while (open.hasNext()) {
        Key key = open.next().get();
        Decision decision = Cores.alone(() -> decider.value().get().decide(key));
        if (decision.hasFailed()) {
          node.failed(control);
        } else {
          node.succeeded();
        }
        waiting.add(decision);
        count++;
        if (!open.hasNext() || System.nanoTime() - stored > STORING_NANOS) {
          ObjectFile.write(folder.get().resolve(UUID.randomUUID() + ".keys"), waiting);
          waiting.clear();
          stored = System.nanoTime();
        }
      }
      return count;
    };
  }

  @Override
  public void aggregate(StagedTables tables) {
    List<Location> files = requireNonNull(journal).dataFiles();
    try (JobScope ignored = new JobScope(sessions.session())) {
      JavaPairRDD<String, JavaSerialized<Decision>> all = stored(files);
      List<Column> parameters =
          all
              .values()
              .mapPartitions(
                  own -> {
                    Map<String, Slot> slots = new HashMap<>();
                    own.forEachRemaining(decision -> Slot.add(slots, decision.get()));
                    return slots.entrySet().stream()
                        .map(
                            slot ->
                                new Tuple2<>(slot.getKey(), new JavaSerialized<>(slot.getValue())))
                        .iterator();
                  })
              .mapToPair(pair -> pair)
              .reduceByKey((one, other) -> new JavaSerialized<>(one.get().merge(other.get())), 1)
              .collect()
              .stream()
              .sorted(
                  Comparator.comparingInt(
                          (Tuple2<String, JavaSerialized<Slot>> slot) -> slot._2().get().position())
                      .thenComparing(Tuple2::_1))
              .map(slot -> new Column(slot._1(), slot._2().get().type()))
              .toList();
      Writer writer =
          new Writer(
              SharedLocation.of(
                  sessions.session(), tables.location(ResultTable.DECISIONS).parent()),
              keys.columns(),
              parameters);
      int parts = (int) (files.stream().mapToLong(Location::size).sum() / PART_BYTES) + 1;
      List<Written> written =
          all
              .sortByKey(true, parts)
              .mapPartitions(own -> List.of(new JavaSerialized<>(writer.write(own))).iterator())
              .collect()
              .stream()
              .map(JavaSerialized::get)
              .toList();
      if (written.stream().mapToLong(Written::keys).sum() != keys.size()) {
        throw new IllegalStateException("some stored decisions are damaged");
      }
      Set<String> names = written.stream().map(Written::file).collect(Collectors.toSet());
      Stream.concat(Stream.of(ResultTable.DECISIONS), Decision.DETAILS.stream())
          .flatMap(table -> tables.location(table).list().stream())
          .filter(file -> !names.contains(file.name()))
          .forEach(Location::delete);
    }
  }

  /** A parameter's place among a key's, and its type. */
  private record Slot(int position, Column.Type type) implements Serializable {
    static void add(Map<String, Slot> slots, Decision decision) {
      int position = 0;
      for (Map.Entry<String, Object> own : decision.parameters().entrySet()) {
        slots.merge(
            own.getKey(),
            new Slot(
                position++,
                own.getValue() instanceof String ? Column.Type.TEXT : Column.Type.DOUBLE),
            Slot::merge);
      }
    }

    Slot merge(Slot other) {
      return new Slot(
          Math.min(position, other.position), type == other.type ? type : Column.Type.TEXT);
    }
  }

  private record Written(String file, long keys) implements Serializable {}

  /**
   * Writes one file of each table. Its name is the attempt's own, since a task may run twice at
   * once.
   */
  private record Writer(SharedLocation folder, List<Column> keys, List<Column> parameters)
      implements Serializable {
    Written write(Iterator<Tuple2<String, JavaSerialized<Decision>>> sorted) {
      String name =
          String.format(
              Locale.ROOT,
              "part-%06d-%d.parquet",
              TaskContext.getPartitionId(),
              TaskContext.get().taskAttemptId());
      Map<ResultTable, ParquetSink> sinks = new EnumMap<>(ResultTable.class);
      long count = 0;
      try (ParquetSink decisions =
          new ParquetSink(
              folder.get().resolve(ResultTable.DECISIONS.label()).resolve(name),
              Decision.columns(keys, parameters))) {
        Decision.DETAILS.forEach(
            table ->
                sinks.put(
                    table,
                    new ParquetSink(
                        folder.get().resolve(table.label()).resolve(name), table.columns())));
        for (String last = null; sorted.hasNext(); ) {
          Tuple2<String, JavaSerialized<Decision>> next = sorted.next();
          if (!next._1().equals(last)) {
            decisions.write(next._2().get().row(keys, parameters));
            next._2()
                .get()
                .details()
                .forEach((table, rows) -> rows.forEach(requireNonNull(sinks.get(table))::write));
            count++;
          }
          last = next._1();
        }
      } finally {
        sinks.values().forEach(ParquetSink::close);
      }
      return new Written(name, count);
    }
  }
}
