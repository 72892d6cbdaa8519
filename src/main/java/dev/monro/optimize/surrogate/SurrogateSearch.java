package dev.monro.optimize.surrogate;

import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.optimize.Observer;
import dev.monro.optimize.PointSearch;
import dev.monro.optimize.Reading;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs one of the default optimizer's methods a batch at a time, and says what its answer is worth.
 */
final class SurrogateSearch implements PointSearch {
  private final History history;
  private final Observer observer;
  private final double iterationSize;
  private final Coroutine<History.Batch, List<Reading>> method;
  private long iterations;

  /** Takes also the observations that count as an iteration. */
  SurrogateSearch(
      History history, Observer observer, double iterationSize, Consumer<History> method) {
    this.history = history;
    this.observer = observer;
    this.iterationSize = iterationSize;
    this.method =
        new Coroutine<>(
            ask -> {
              history.observeThrough(ask);
              method.accept(history);
              history.observe(List.of(), Observer.Purpose.SEARCH);
            });
  }

  @Override
  public void advance() {
    advance(1);
  }

  /** Does one batch, which may be no whole iteration or many. */
  @Override
  public long advance(long most) {
    if (due() <= 0) {
      method
          .question()
          .ifPresent(
              batch -> {
                long affordable = history.observationsLeft() / batch.replicates();
                observer.expect(
                    batch.ahead().stream()
                        .limit(Math.max(0, affordable - batch.probes().size()))
                        .toList(),
                    batch.replicates());
                method.answer(
                    observer.observe(
                        batch.probes().stream().limit(affordable).toList(),
                        batch.replicates(),
                        batch.purpose()));
              });
    }
    long done = Math.min(most, Math.max(isFinished() ? 1 : 0, due()));
    iterations += done;
    return done;
  }

  private long due() {
    return (long) ((double) history.observations() / iterationSize) - iterations;
  }

  @Override
  public double[] solution() {
    return history.answer().point();
  }

  @Override
  public List<double[]> alternatives() {
    return history.answer().others();
  }

  @Override
  public double estimate() {
    return history.problem.goal().costSign() * history.answer().cost();
  }

  @Override
  public boolean isFinished() {
    return method.question().isEmpty();
  }

  @Override
  public boolean isInfeasible() {
    return IntStream.range(0, history.constraints.size())
        .anyMatch(k -> history.answer().levels().get(k).showsBroken(history.constraints.get(k)));
  }

  @Override
  public boolean fellShort() {
    return Level.violation(history.answer().levels(), history.constraints) > 0;
  }

  @Override
  public List<Finding> findings() {
    if (isInfeasible()) {
      return Finding.warnings(
          "The search's observations show that even this, the nearest point, breaks a constraint."
              + " Loosen the constraints, or widen the bounds.");
    }
    if (fellShort()) {
      return List.of(
          Finding.Kind.UNPROVEN.saying(
              "Not shown feasible within this budget, at "
                  + Wording.percent(history.problem.constraints().confidence())
                  + " confidence."
                  + whatWouldSettleIt()));
    }
    return Finding.warnings(
        history.answer().bordersOnFailures()
            ? "The answer borders on points at which the simulator fails. Use it unrounded, or"
                + " bound the parameters short of them."
            : "");
  }

  /** A margin falls as the root of the budget, and should end at half the distance to the limit. */
  private String whatWouldSettleIt() {
    double factor =
        history.answer().levels().stream()
            .mapToDouble(own -> 2 * own.margin() / Math.abs(own.excess()))
            .max()
            .orElseThrow();
    double budget = factor * factor * (double) history.observations();
    return budget < 1e9
        ? " A budget of about "
            + String.format(Locale.ROOT, "%,.0f", Double.parseDouble(Wording.number(budget, 1)))
            + " should settle it."
        : " Raise the budget.";
  }

  @Override
  public Set<Integer> bindingConstraints() {
    return history.answer().binding().stream()
        .map(k -> history.problem.constraints().all().indexOf(history.constraints.get(k)))
        .collect(Collectors.toSet());
  }

  @Override
  public void illustrate(FigureSink figures) {
    history.answer().figures().accept(figures);
  }
}
