package dev.monro.input.paths;

import static java.util.Objects.requireNonNull;

import dev.monro.evaluate.PathLog;
import dev.monro.evaluate.SamplePath;
import dev.monro.input.InputTable;
import dev.monro.input.format.Shards;
import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/** A log's paths, dealt into shards and checked. The driver keeps only a sample of them. */
final class ShardedLog implements PathLog {
  private static final long serialVersionUID = 1;
  private static final long MOST_KEPT_NUMBERS = 500_000;
  private static final long SHARD_NUMBERS = 1 << 20;

  /** With this many paths in a shard, chance cannot make it four times as large as the mean. */
  private static final int LEAST_SHARD_PATHS = 16;

  private final Shards shards;
  private final PathAssembler assembler;
  private final List<PathAssembler.Survey> surveys = new ArrayList<>();
  private final List<SamplePath> sample = new ArrayList<>();
  private final List<SamplePath> heldOut = new ArrayList<>();
  private final BitSet ends = new BitSet();

  ShardedLog(InputTable table, LogColumns columns, double share, Consumer<String> notes) {
    LogColumns.Summary summary = columns.summary(table);
    int shardRows =
        (int)
            Math.max(
                SHARD_NUMBERS / (3 + columns.state().size()),
                (long) LEAST_SHARD_PATHS * summary.times().size());
    int count = (int) Scalars.ceilDiv(summary.rows(), shardRows);
    PathAssembler paths =
        new PathAssembler(
            summary.times().keySet().stream().mapToDouble(Double::doubleValue).toArray(),
            List.copyOf(summary.times().values()),
            columns.state().size(),
            share,
            4 * shardRows);
    assembler = paths;
    shards = table.shuffle(count, rows -> columns.deal(rows, count));
    shards.forEach(count, (shard, blocks) -> paths.survey(blocks), survey -> add(survey, table));
    keepSamples();
    if (sample.size() < 2 || heldOut.isEmpty()) {
      throw BadInputException.about(
          "file",
          "leaves "
              + Wording.count(count(), "path")
              + " to fit and "
              + heldOut.size()
              + " to score. Log more paths, or change held-out.");
    }
    List<String> thin =
        IntStream.range(0, horizon())
            .filter(
                time ->
                    Stream.of(sample, heldOut)
                        .anyMatch(kept -> kept.stream().noneMatch(path -> path.covers(time))))
            .mapToObj(paths.timeNames()::get)
            .toList();
    if (!thin.isEmpty()) {
      notes.accept(
          "Too few paths cover the times "
              + Wording.some(thin, 10)
              + " for their values to be both fitted and scored.");
    }
    if (ends.cardinality() > 1) {
      notes.accept(
          "The log's paths end at different times. Each is taken to earn nothing after its last"
              + " row.");
    }
  }

  private void add(PathAssembler.Survey survey, InputTable table) {
    PathAssembler.Fault fault = survey.fault();
    if (fault != null) {
      throw table.error(
          fault.position(),
          fault.complaint()
              + (fault.twin() == null
                  ? ""
                  : ", on "
                      + table.place(fault.twin(), fault.position())
                      + ". Keep one of the rows."));
    }
    surveys.add(survey);
    ends.or(survey.ends());
  }

  /** The first paths in the order of their hashes are a random sample. */
  private void keepSamples() {
    PathAssembler paths = assembler;
    long most = Scalars.ceilDiv(MOST_KEPT_NUMBERS, paths.times().length * (1L + paths.dimension()));
    List<Long> toFit = shares(most, PathAssembler.Survey::paths);
    List<Long> toScore = shares(most, PathAssembler.Survey::heldOut);
    int needed =
        1
            + IntStream.range(0, surveys.size())
                .filter(shard -> toFit.get(shard) + toScore.get(shard) > 0)
                .max()
                .orElse(0);
    shards.forEach(
        needed,
        (shard, blocks) -> {
          Map<Boolean, List<SamplePath>> own = paths.paths(blocks);
          return List.of(
              requireNonNull(own.get(false)).stream().limit(toFit.get(shard)).toList(),
              requireNonNull(own.get(true)).stream().limit(toScore.get(shard)).toList());
        },
        kept -> {
          sample.addAll(kept.get(0));
          heldOut.addAll(kept.get(1));
        });
  }

  /** Returns how many paths each shard gives to a sample of the first {@code most}. */
  private List<Long> shares(long most, ToLongFunction<PathAssembler.Survey> size) {
    List<Long> shares = new ArrayList<>();
    long left = most;
    for (PathAssembler.Survey survey : surveys) {
      shares.add(Math.min(left, size.applyAsLong(survey)));
      left -= shares.get(shares.size() - 1);
    }
    return shares;
  }

  int horizon() {
    return ends.length() - 1;
  }

  @Override
  public List<SamplePath> sample() {
    return sample;
  }

  @Override
  public List<SamplePath> heldOut() {
    return heldOut;
  }

  @Override
  public long count() {
    return surveys.stream().mapToLong(PathAssembler.Survey::paths).sum();
  }

  @Override
  public long transitions() {
    return surveys.stream().mapToLong(PathAssembler.Survey::transitions).sum();
  }

  @Override
  public Moments sum(Gatherer gatherer, int blockSize) {
    PathAssembler paths = assembler;
    List<Moments> total = new ArrayList<>();
    shards.forEach(
        surveys.size(),
        (shard, blocks) ->
            ListUtils.partition(requireNonNull(paths.paths(blocks).get(false)), blockSize).stream()
                .map(gatherer::gather)
                .reduce(Moments::merge)
                .stream()
                .toList(),
        own ->
            own.forEach(sums -> total.add(total.isEmpty() ? sums : total.remove(0).merge(sums))));
    return total.get(0);
  }

  @Override
  public boolean isDistributed() {
    return shards.areDistributed();
  }
}
