package dev.monro.experiment;

import dev.monro.optimize.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stores what another evaluator observes. A search is a function of its seed, its budget and what
 * it observed. So a resumed one simply starts again, and is given the stored observations until it
 * asks for a new one.
 *
 * <p>With another budget, or where the clock set the pace, the search would ask for other points.
 * It is then a new stage, which knows all that the earlier ones observed.
 */
final class JournaledEvaluator implements Evaluator {
  private final Lookahead inner;
  private final Consumer<ObservationRecord> journal;
  private final List<ObservationRecord> earlier;
  private final Map<Long, ObservationRecord> repeatable;
  private final int stage;
  private @Nullable Long plannedBudget;
  private long repeated;

  JournaledEvaluator(
      Evaluator inner,
      List<ObservationRecord> stored,
      Consumer<ObservationRecord> journal,
      @Nullable Long plannedBudget) {
    int latest = stored.stream().mapToInt(ObservationRecord::stage).max().orElse(0);
    boolean repeats =
        stored.stream()
            .filter(record -> record.stage() == latest)
            .allMatch(record -> record.budget() != null && record.budget().equals(plannedBudget));
    int own = repeats ? latest : latest + 1;
    this.inner = new Lookahead(inner);
    this.journal = journal;
    this.plannedBudget = plannedBudget;
    this.stage = own;
    this.earlier = stored.stream().filter(record -> record.stage() < own).toList();
    this.repeatable =
        stored.stream()
            .filter(record -> record.stage() == own)
            .collect(Collectors.toMap(ObservationRecord::number, record -> record));
  }

  /** Returns what the earlier stages observed. */
  List<ObservationRecord> earlier() {
    return earlier;
  }

  /** Notes that the clock now sets the pace, so that this stage cannot be repeated. */
  void paceByClock() {
    plannedBudget = null;
  }

  /** Has some requests start behind the next batch, unless they are stored. */
  void expect(List<Request> requests) {
    inner.expect(
        requests.stream().filter(request -> !repeatable.containsKey(request.number())).toList());
  }

  /** Returns how many observations came from the store. */
  long repeated() {
    return repeated;
  }

  @Override
  public void evaluate(List<Request> requests, BiConsumer<Request, Observation> arrived) {
    List<Request> missing = new ArrayList<>();
    for (Request request : requests) {
      ObservationRecord stored = repeatable.remove(request.number());
      if (stored != null
          && stored.probe().seed() == request.probe().seed()
          && Arrays.equals(stored.probe().point(), request.probe().point())) {
        repeated++;
        arrived.accept(request, stored.observation());
      } else {
        missing.add(request);
      }
    }
    inner.evaluate(
        missing,
        (request, observation) -> {
          arrived.accept(request, observation);
          journal.accept(
              new ObservationRecord(
                  request.number(),
                  request.purpose(),
                  request.probe(),
                  observation,
                  stage,
                  plannedBudget));
        });
  }
}
