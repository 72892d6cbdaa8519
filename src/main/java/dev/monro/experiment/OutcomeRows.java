package dev.monro.experiment;

import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.method.GradientEstimate;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.OutputMeans;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a replication's rows, apart from those that hold its solution. */
final class OutcomeRows {
  private static final int MOST_MESSAGE = 4000;

  private final RowSink rows;

  OutcomeRows(RowSink rows) {
    this.rows = rows;
  }

  void gradient(long iteration, GradientEstimate gradient) {
    for (int i = 0; i < gradient.mean().length; i++) {
      rows.add(ResultTable.GRADIENTS, iteration, i, gradient.mean()[i], gradient.error()[i]);
    }
  }

  void trace(long iteration, long spent, double estimate, Score score) {
    rows.add(
        ResultTable.TRACE,
        iteration,
        spent,
        estimate,
        score.value(),
        score.error(),
        score.gap(),
        score.valueError());
  }

  void end(Run<?, ?> run, double seconds, Outcome<?> outcome) {
    checks(outcome, run.search.bindingConstraints());
    finals(
        run,
        seconds,
        outcome.status(),
        outcome.score(),
        outcome.improvement(),
        outcome.checkpointScore(),
        outcome.findings());
  }

  /**
   * Writes a replication that has no answer. Its run is null if the method could not even start.
   */
  void fail(@Nullable Run<?, ?> run, double seconds, String complaint) {
    finals(
        run,
        seconds,
        Outcome.Status.FAILED,
        Score.NONE,
        Interval.NONE,
        Double.NaN,
        List.of(Finding.Kind.FAILURE.saying(complaint)));
  }

  private void finals(
      @Nullable Run<?, ?> run,
      double seconds,
      Outcome.Status status,
      Score score,
      Interval gain,
      double checkpointScore,
      List<Finding> findings) {
    if (run != null) {
      run.context.gains().forEach((name, value) -> rows.add(ResultTable.GAINS, name, value));
    }
    rows.add(
        ResultTable.FINALS,
        Wording.key(status),
        score.value(),
        score.error(),
        score.gap(),
        run == null ? 0 : run.iteration(),
        run == null ? 0 : run.context.budget().spent(),
        seconds,
        cell(findings.stream().map(Finding::text).collect(Collectors.joining("\n"))),
        score.valueError(),
        score.meanReward(),
        score.variance(),
        score.low(),
        score.high(),
        gain.mean(),
        gain.low(),
        gain.high(),
        checkpointScore);
    findings.forEach(
        finding ->
            rows.add(
                ResultTable.FINDINGS,
                finding.kind().name().toLowerCase(Locale.ROOT),
                cell(finding.text())));
  }

  private static @Nullable String cell(String message) {
    return message.isEmpty()
        ? null
        : message.substring(0, Math.min(MOST_MESSAGE, message.length()));
  }

  /** Takes also the positions of the constraints that held the search back. */
  private void checks(Outcome<?> outcome, Set<Integer> binding) {
    for (OutputMeans output : outcome.outputs()) {
      Interval own = output.atAnswer();
      Interval start = output.atStart();
      rows.add(
          ResultTable.OUTPUTS,
          output.name(),
          own.mean(),
          own.low(),
          own.high(),
          start.mean(),
          start.low(),
          start.high());
    }
    for (int k = 0; k < outcome.checks().size(); k++) {
      ConstraintCheck check = outcome.checks().get(k);
      Interval own = check.quantity();
      rows.add(
          ResultTable.CONSTRAINTS,
          check.constraint().text(),
          own.mean(),
          own.low(),
          own.high(),
          check.constraint().limit(),
          check.broken()
              ? "broken"
              : binding.contains(k) || check.touchesLimit() ? "binding" : "slack");
    }
  }

  /** Writes the best replication, with the score by which it was picked. */
  void recommend(Outcome<?> best, double selectionScore) {
    Score score = best.score();
    Interval gain = best.improvement();
    rows.add(
        ResultTable.RECOMMENDED,
        score.value(),
        score.error(),
        best.startScore(),
        selectionScore,
        score.low(),
        score.high(),
        gain.mean(),
        gain.low(),
        gain.high());
  }

  FigureSink figures() {
    Map<List<String>, Integer> lengths = new HashMap<>();
    return (figure, series, label, x, value) ->
        rows.add(
            ResultTable.PROFILE,
            figure,
            series,
            lengths.merge(List.of(figure, series), 1, Integer::sum) - 1,
            label.isEmpty() ? null : label,
            x,
            value);
  }
}
