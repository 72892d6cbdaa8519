package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.Threads;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.Observation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.Candidate;
import dev.monro.optimize.select.CandidateStore;
import dev.monro.optimize.select.CandidateSummary;
import dev.monro.optimize.select.EarlierValues;
import dev.monro.optimize.select.Ranking;
import dev.monro.optimize.select.Stage;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.TaskFailures;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Candidates that stay with the executors, in blocks. A stage shuffles only slices of work and
 * their values, so that a few survivors still fill every core.
 */
final class ClusterCandidates implements CandidateStore {
  private static final int MOST_IN_A_BLOCK = 50_000;
  private static final int SLICES_PER_TASK = 4;
  private static final int LONGEST_SLICE = 32;

  /** A longer lineage could overflow the stack when a task is serialized. */
  private static final int LONGEST_LINEAGE = 80;

  private final JavaSparkContext context;
  private final Cluster.Shared<SimulationProblem> problem;
  private final Budget budget;
  private final CandidateSnapshots snapshots;
  private @Nullable Broadcast<JavaSerialized<Candidates>> points;
  private @Nullable JavaRDD<JavaSerialized<List<Candidate>>> blocks;
  private @Nullable CandidateSummary blank;
  private @Nullable Broadcast<JavaSerialized<EarlierValues>> earlier;
  private long prepaid;
  private int blockSize;
  private int changes;

  ClusterCandidates(
      JavaSparkContext context,
      Cluster.Shared<SimulationProblem> problem,
      Budget budget,
      CandidateSnapshots snapshots) {
    this.context = context;
    this.problem = problem;
    this.budget = budget;
    this.snapshots = snapshots;
  }

  private long transitions() {
    return problem.get().model().transitions();
  }

  @Override
  public CandidateSummary open(Candidates listed, EarlierValues known, CandidateSummary empty) {
    int size = listed.size();
    int each =
        (int)
            Math.min(
                MOST_IN_A_BLOCK,
                Math.max(1000, Scalars.ceilDiv(size, context.defaultParallelism())));
    int count = (int) Scalars.ceilDiv(size, each);
    points = context.broadcast(new JavaSerialized<>(listed));
    earlier = context.broadcast(new JavaSerialized<>(known));
    prepaid = known.size();
    blank = empty;
    blockSize = each;
    CandidateSummary summary =
        keep(
            snapshots
                .latest()
                .map(
                    stored ->
                        stored
                            .keyBy(candidate -> candidate.get().number() / each)
                            .partitionBy(new HashPartitioner(count))
                            .values()
                            .mapPartitions(
                                own ->
                                    block(
                                        IteratorUtils.toList(own).stream()
                                            .map(JavaSerialized::get)
                                            .sorted(Comparator.comparingInt(Candidate::number)))))
                .orElseGet(
                    () ->
                        context
                            .parallelize(
                                IntStream.range(0, count).boxed().collect(Collectors.toList()),
                                count)
                            .flatMap(
                                block ->
                                    block(
                                        IntStream.range(
                                                block * each,
                                                (int) Math.min(size, (block + 1L) * each))
                                            .mapToObj(Candidate::fresh)))));
    budget.restore(
        (summary.observations()
                - reuse(
                    (own, candidate) -> own.of(candidate.number(), 0, candidate.seeds()).size()))
            * transitions());
    return summary;
  }

  /** Counts the earlier observations that the candidates take, which are then no longer in hand. */
  private long reuse(Function2<EarlierValues, Candidate, Integer> taken) {
    Broadcast<JavaSerialized<EarlierValues>> known = requireNonNull(earlier);
    long used =
        prepaid == 0
            ? 0
            : requireNonNull(blocks)
                .flatMap(block -> block.get().iterator())
                .map(candidate -> taken.call(known.value().get(), candidate))
                .fold(0, Integer::sum);
    prepaid -= used;
    return used;
  }

  @Override
  public long prepaid() {
    return prepaid;
  }

  private static Iterator<JavaSerialized<List<Candidate>>> block(Stream<Candidate> candidates) {
    return List.of(new JavaSerialized<>(candidates.toList())).iterator();
  }

  /** Computes the next blocks, and drops those before them. */
  private CandidateSummary keep(JavaRDD<JavaSerialized<List<Candidate>>> next) {
    next.persist(StorageLevel.MEMORY_AND_DISK());
    if (++changes % LONGEST_LINEAGE == 0) {
      next.rdd().localCheckpoint();
    }
    JavaSerialized<CandidateSummary> empty = new JavaSerialized<>(requireNonNull(blank).blank());
    CandidateSummary summary =
        TaskFailures.unwrapped(
            () ->
                next.map(
                        block -> {
                          CandidateSummary own = empty.get().blank();
                          block.get().forEach(own::add);
                          return new JavaSerialized<>(own);
                        })
                    .reduce((one, other) -> new JavaSerialized<>(one.get().merge(other.get())))
                    .get());
    if (blocks != null && !blocks.isCheckpointed()) {
      blocks.unpersist(false);
    }
    blocks = next;
    return summary;
  }

  @Override
  public CandidateSummary observe(Stage stage) {
    budget.spend(
        (stage.observations()
                - reuse(
                    (own, candidate) ->
                        own.of(candidate.number(), stage.from(candidate), stage.to(candidate))
                            .size()))
            * transitions());
    Broadcast<JavaSerialized<EarlierValues>> known = requireNonNull(earlier);
    Broadcast<JavaSerialized<Stage>> shared = context.broadcast(new JavaSerialized<>(stage));
    Broadcast<JavaSerialized<Candidates>> listed = requireNonNull(points);
    Cluster.Shared<SimulationProblem> model = problem;
    JavaRDD<JavaSerialized<List<Candidate>>> before = requireNonNull(blocks);
    int each = blockSize;
    int tasks =
        (int)
            Math.min(
                stage.observations(),
                Math.max(before.getNumPartitions(), 2L * context.defaultParallelism()));
    int longest =
        (int)
            Math.min(
                LONGEST_SLICE,
                Scalars.ceilDiv(stage.observations(), (long) tasks * SLICES_PER_TASK));
    JavaRDD<double[]> found =
        before
            .flatMapToPair(block -> deal(block.get(), shared.value().get(), tasks, longest))
            .partitionBy(new HashPartitioner(tasks))
            .values()
            .mapToPair(
                slices ->
                    new Tuple2<>(
                        slices[0] / each,
                        simulate(
                            slices,
                            shared.value().get(),
                            listed.value().get(),
                            known.value().get(),
                            model.get())))
            .partitionBy(new HashPartitioner(before.getNumPartitions()))
            .values();
    int outputs = 1 + problem.get().constraints().outputs().size();
    CandidateSummary summary =
        keep(
            before.zipPartitions(
                found,
                (own, values) -> extend(own.next().get(), values, shared.value().get(), outputs)));
    snapshots.saveIfDue(requireNonNull(blocks));
    return summary;
  }

  /**
   * Deals a block's work to the tasks in turn, as slices of three numbers: a candidate, its first
   * seed and its end.
   */
  private static Iterator<Tuple2<Integer, int[]>> deal(
      List<Candidate> block, Stage stage, int tasks, int longest) {
    Map<Integer, IntStream.Builder> dealt = new HashMap<>();
    int turn = block.get(0).number();
    for (Candidate candidate : block) {
      for (int from = stage.from(candidate), to = stage.to(candidate); from < to; from += longest) {
        dealt
            .computeIfAbsent(turn++ % tasks, task -> IntStream.builder())
            .add(candidate.number())
            .add(from)
            .add(Math.min(to, from + longest));
      }
    }
    return dealt.entrySet().stream()
        .map(task -> new Tuple2<>(task.getKey(), task.getValue().build().toArray()))
        .iterator();
  }

  /**
   * Returns each slice's three numbers, followed by its values. Slices of the same seeds run
   * together, for a model that keeps its latest draws.
   */
  private static double[] simulate(
      int[] slices,
      Stage stage,
      Candidates listed,
      EarlierValues earlier,
      SimulationProblem problem) {
    DoubleStream.Builder found = DoubleStream.builder();
    double[] failed = Vectors.of(1 + problem.constraints().outputs().size(), output -> Double.NaN);
    for (int at :
        IntStream.range(0, slices.length / 3)
            .mapToObj(slice -> 3 * slice)
            .sorted(Comparator.comparingInt(first -> slices[first + 1]))
            .toList()) {
      double[] point = listed.point(slices[at]);
      found.add(slices[at]).add(slices[at + 1]).add(slices[at + 2]);
      Map<Integer, double[]> known = earlier.of(slices[at], slices[at + 1], slices[at + 2]);
      for (int seed = slices[at + 1]; seed < slices[at + 2]; seed++) {
        Threads.stopIfInterrupted();
        double[] values = known.get(seed);
        if (values == null) {
          Observation observation = problem.observe(stage.probe(point, seed));
          values = observation.isOk() ? problem.values(point, observation) : failed;
        }
        for (double value : values) {
          found.add(value);
        }
      }
    }
    return found.build().toArray();
  }

  private static Iterator<JavaSerialized<List<Candidate>>> extend(
      List<Candidate> block, Iterator<double[]> found, Stage stage, int outputs) {
    Map<Integer, double[]> added = new HashMap<>();
    found.forEachRemaining(
        values -> {
          for (int at = 0; at < values.length; ) {
            Candidate candidate = block.get(((int) values[at]) - block.get(0).number());
            int first = (int) values[at + 1];
            int length = (((int) values[at + 2]) - first) * outputs;
            System.arraycopy(
                values,
                at + 3,
                added.computeIfAbsent(
                    candidate.number(),
                    number -> new double[(stage.to(candidate) - stage.from(candidate)) * outputs]),
                (first - stage.from(candidate)) * outputs,
                length);
            at += 3 + length;
          }
        });
    return block(
        block.stream()
            .map(
                candidate -> {
                  double[] more = added.get(candidate.number());
                  return more == null ? candidate : stage.extend(candidate, more);
                }));
  }

  @Override
  public CandidateSummary update(Rule<Candidate> rule) {
    Broadcast<JavaSerialized<Rule<Candidate>>> shared =
        context.broadcast(new JavaSerialized<>(rule));
    Broadcast<JavaSerialized<Candidates>> listed = requireNonNull(points);
    return keep(
        requireNonNull(blocks)
            .flatMap(
                block -> {
                  Rule<Candidate> own = shared.value().get();
                  Candidates all = listed.value().get();
                  return block(block.get().stream().map(candidate -> own.apply(candidate, all)));
                }));
  }

  @Override
  public void forEach(Rule<Ranking> rule, Consumer<Ranking> each) {
    Broadcast<JavaSerialized<Candidates>> listed = requireNonNull(points);
    requireNonNull(blocks)
        .map(
            block ->
                new JavaSerialized<>(
                    block.get().stream()
                        .map(candidate -> rule.apply(candidate, listed.value().get()))
                        .toList()))
        .toLocalIterator()
        .forEachRemaining(rows -> rows.get().forEach(each));
  }

  @Override
  public void close() {
    if (blocks != null && !context.sc().isStopped()) {
      blocks.unpersist(false);
    }
  }
}
