package dev.monro.optimize.select;

import static java.util.Objects.requireNonNull;

import dev.monro.optimize.Candidates;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Candidates in this JVM's memory, observed through an {@link Observer}. What an earlier search
 * observed is not asked for again.
 */
public final class LocalCandidates implements CandidateStore {
  private static final int MOST_AT_ONCE = 50_000;
  private final Observer observer;
  private final int outputs;
  private final Map<Key, Reading> earlier = new HashMap<>();
  private Candidate[] all = new Candidate[0];
  private @Nullable Candidates points;
  private @Nullable CandidateSummary blank;

  private record Key(List<Double> point, long seed) {
    static Key of(double[] point, long seed) {
      return new Key(Arrays.stream(point).boxed().toList(), seed);
    }
  }

  /** A request, and where its values go. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Slot(Probe probe, double[] values, int offset) {
    void fill(Reading reading) {
      System.arraycopy(reading.values(), 0, values, offset, reading.values().length);
    }
  }

  public LocalCandidates(SimulationProblem problem, Observer observer) {
    this.observer = observer;
    this.outputs = 1 + problem.constraints().outputs().size();
    problem.earlier().stream()
        .filter(reading -> reading.count() <= 1)
        .forEach(reading -> earlier.put(Key.of(reading.point(), reading.seed()), reading));
  }

  @Override
  public CandidateSummary open(Candidates listed, CandidateSummary empty) {
    points = listed;
    blank = empty;
    if (!earlier.isEmpty()) {
      Set<List<Double>> known =
          IntStream.range(0, listed.size())
              .mapToObj(number -> Key.of(listed.point(number), 0).point())
              .collect(Collectors.toSet());
      earlier.keySet().removeIf(key -> !known.contains(key.point()));
    }
    all = IntStream.range(0, listed.size()).mapToObj(Candidate::fresh).toArray(Candidate[]::new);
    return summary();
  }

  private CandidateSummary summary() {
    CandidateSummary summary = requireNonNull(blank).blank();
    Arrays.stream(all).forEach(summary::add);
    return summary;
  }

  @Override
  public CandidateSummary observe(Stage stage) {
    Candidate[] next = all.clone();
    Map<Integer, double[]> found = new LinkedHashMap<>();
    List<Slot> slots = new ArrayList<>();
    for (Candidate candidate : all) {
      int from = stage.from(candidate);
      int to = stage.to(candidate);
      if (to > from) {
        double[] point = requireNonNull(points).point(candidate.number());
        double[] values = new double[(to - from) * outputs];
        found.put(candidate.number(), values);
        for (int seed = from; seed < to; seed++) {
          slots.add(new Slot(stage.probe(point, seed), values, (seed - from) * outputs));
          if (slots.size() == MOST_AT_ONCE) {
            fill(slots);
          }
        }
      }
    }
    fill(slots);
    found.forEach((number, values) -> next[number] = stage.extend(all[number], values));
    all = next;
    return summary();
  }

  private void fill(List<Slot> slots) {
    List<Slot> unknown = new ArrayList<>();
    for (Slot slot : slots) {
      Reading known =
          earlier.isEmpty() ? null : earlier.remove(Key.of(slot.probe.point(), slot.probe.seed()));
      if (known == null) {
        unknown.add(slot);
      } else {
        slot.fill(known);
      }
    }
    // In order, the failures of neighbouring candidates would look like a simulator that is down.
    Collections.shuffle(unknown, new Random(0));
    List<Reading> readings =
        observer.observe(unknown.stream().map(Slot::probe).toList(), 1, Observer.Purpose.SELECTION);
    IntStream.range(0, unknown.size()).forEach(k -> unknown.get(k).fill(readings.get(k)));
    slots.clear();
  }

  @Override
  public CandidateSummary update(Rule<Candidate> rule) {
    Arrays.setAll(all, number -> rule.apply(all[number], requireNonNull(points)));
    return summary();
  }

  @Override
  public void forEach(Rule<Ranking> rule, Consumer<Ranking> each) {
    Arrays.stream(all)
        .forEach(candidate -> each.accept(rule.apply(candidate, requireNonNull(points))));
  }

  @Override
  public long prepaid(StreamAddress seeds) {
    // A seed that an earlier selection used follows those that a candidate has, or that are stored.
    long reach =
        earlier.size() + (long) Arrays.stream(all).mapToInt(Candidate::seeds).max().orElse(0);
    Set<Long> asked =
        LongStream.range(0, earlier.isEmpty() ? 0 : reach)
            .mapToObj(seed -> Probe.seedAt(seeds.child(seed)))
            .collect(Collectors.toSet());
    return earlier.keySet().stream().filter(key -> asked.contains(key.seed())).count();
  }
}
