package dev.monro.optimize.select;

import static java.util.Objects.requireNonNull;

import dev.monro.optimize.Candidates;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Candidates in this JVM's memory, observed through an {@link Observer}. */
public final class LocalCandidates implements CandidateStore {
  private static final int MOST_AT_ONCE = 50_000;
  private final Observer observer;
  private final int outputs;
  private @Nullable EarlierValues earlier;
  private long prepaid;
  private Candidate[] all = new Candidate[0];
  private @Nullable Candidates points;
  private @Nullable CandidateSummary blank;

  /** A request, and where its values go. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Slot(Probe probe, double[] values, int offset) {
    void fill(double[] found) {
      System.arraycopy(found, 0, values, offset, found.length);
    }
  }

  public LocalCandidates(SimulationProblem problem, Observer observer) {
    this.observer = observer;
    this.outputs = 1 + problem.constraints().outputs().size();
  }

  @Override
  public CandidateSummary open(Candidates listed, EarlierValues known, CandidateSummary empty) {
    points = listed;
    earlier = known;
    prepaid = known.size();
    blank = empty;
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
        Map<Integer, double[]> known = requireNonNull(earlier).of(candidate.number(), from, to);
        prepaid -= known.size();
        for (int seed = from; seed < to; seed++) {
          Slot slot = new Slot(stage.probe(point, seed), values, (seed - from) * outputs);
          Optional.ofNullable(known.get(seed)).ifPresentOrElse(slot::fill, () -> slots.add(slot));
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
    // In order, the failures of neighbouring candidates would look like a simulator that is down.
    Collections.shuffle(slots, new Random(0));
    List<Reading> readings =
        observer.observe(slots.stream().map(Slot::probe).toList(), 1, Observer.Purpose.SELECTION);
    IntStream.range(0, slots.size()).forEach(k -> slots.get(k).fill(readings.get(k).values()));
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
  public long prepaid() {
    return prepaid;
  }
}
