package dev.monro.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.monro.evaluate.PathLog;
import dev.monro.evaluate.SamplePath;
import dev.monro.evaluate.ValueFunction;
import dev.monro.evaluate.ValueProblem;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.StreamPurpose;
import dev.monro.model.ExactValue;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores fitted values under each time's law of the state: against the exact value, or else against
 * held-out paths' totals.
 */
public final class ValueFunctionJudge implements Judge<ValueProblem, ValueFunction> {
  private static final long serialVersionUID = 1;
  private static final int QUANTILE_PATHS = 200_000;
  private static final int PLAIN_PATHS = 5000;
  private static final long MOST_STATES = 10_000_000;
  private static final int GRID = 41;
  private static final int MOST_DRAWN_TIMES = 6;
  private static final int[] PERCENTILES = {5, 25, 50, 75, 95};

  private final ValueProblem problem;
  private final List<ReferenceValues> references;
  private final List<List<double[]>> grids;

  public ValueFunctionJudge(ValueProblem problem, ScoringSettings settings) {
    this.problem = problem;
    // One sample serves every replication, so it has an address that none of them has.
    StreamAddress sequence =
        StreamPurpose.SCORING.within(StreamAddress.of(settings.seed()).child(-1));
    boolean scalar = problem.model() instanceof ExactValue && problem.names().size() == 1;
    int count =
        (int)
            Math.min(
                MOST_STATES / problem.horizon() / problem.names().size(),
                requireNonNullElse(
                    settings.samples(), scalar ? (long) QUANTILE_PATHS : PLAIN_PATHS));
    try {
      this.references =
          scalar
              ? quantiles(problem, sequence, count)
              : plain(
                  problem,
                  problem.model() instanceof PathLog log
                      ? log.heldOut()
                      : IntStream.range(0, count)
                          .mapToObj(k -> problem.path(sequence, k))
                          .toList());
    } catch (ReplicationFailure e) {
      throw new BadInputException("The paths for scoring cannot be simulated: " + e.getMessage());
    }
    this.grids =
        IntStream.range(0, problem.horizon())
            .mapToObj(time -> grid(fitted(time), problem.names().size()))
            .toList();
  }

  /**
   * Returns the law of the states at which a time is fitted. In a log it may have none, and then no
   * values are given.
   */
  private ReferenceValues fitted(int time) {
    if (!(problem.model() instanceof PathLog log)) {
      return references.get(time);
    }
    double[][] states =
        log.sample().stream()
            .filter(path -> path.covers(time))
            .limit(PLAIN_PATHS)
            .map(path -> path.state(time))
            .toArray(double[][]::new);
    return ReferenceValues.of(states, new double[states.length]);
  }

  private static List<ReferenceValues> quantiles(
      ValueProblem problem, StreamAddress sequence, int count) {
    double[][] states = new double[problem.horizon()][count];
    for (int k = 0; k < count; k++) {
      SamplePath path = problem.path(sequence, k);
      for (int time = 0; time < states.length; time++) {
        states[time][k] = path.state(time)[0];
      }
    }
    return IntStream.range(0, states.length)
        .mapToObj(
            time ->
                ReferenceValues.ofQuantiles(
                    states[time], state -> ((ExactValue) problem.model()).value(time, state)))
        .toList();
  }

  private static List<ReferenceValues> plain(ValueProblem problem, List<SamplePath> paths) {
    List<double[]> returns = paths.stream().map(path -> path.returns(problem.discount())).toList();
    return IntStream.range(0, problem.horizon())
        .mapToObj(
            time -> {
              int[] present =
                  IntStream.range(0, paths.size()).filter(k -> paths.get(k).covers(time)).toArray();
              return ReferenceValues.of(
                  Arrays.stream(present)
                      .mapToObj(k -> paths.get(k).state(time))
                      .toArray(double[][]::new),
                  Arrays.stream(present)
                      .mapToDouble(
                          k ->
                              problem.model() instanceof ExactValue exact
                                  ? exact.value(time, paths.get(k).state(time))
                                  : returns.get(k)[time - paths.get(k).first()])
                      .toArray());
            })
        .toList();
  }

  /**
   * Returns evenly spaced states over the middle 99% of each coordinate, with the others at their
   * medians.
   */
  private static List<double[]> grid(ReferenceValues law, int dimension) {
    double[] medians = Vectors.of(dimension, i -> law.quantile(i, 0.5));
    Set<List<Double>> points = new LinkedHashSet<>();
    for (int i = 0; i < dimension && law.states().length > 0; i++) {
      double low = law.quantile(i, 0.005);
      double high = law.quantile(i, 0.995);
      for (int k = 0; k < GRID; k++) {
        double[] point = medians.clone();
        point[i] = low + (high - low) * k / (GRID - 1);
        points.add(Arrays.stream(point).boxed().toList());
      }
    }
    return points.stream()
        .map(point -> point.stream().mapToDouble(Double::doubleValue).toArray())
        .toList();
  }

  @Override
  public ValueProblem problem() {
    return problem;
  }

  @Override
  public Score score(ValueFunction fitted, StreamAddress unused) {
    List<Score> parts =
        IntStream.range(0, problem.horizon())
            .mapToObj(time -> references.get(time).measure(state -> fitted.at(time, state)))
            .toList();
    return Score.of(
        parts.stream().mapToDouble(Score::value).sum(),
        parts.stream().mapToDouble(Score::error).sum(),
        Double.NaN);
  }

  private double exact(int time, double[] state) {
    return problem.model() instanceof ExactValue exact ? exact.value(time, state) : Double.NaN;
  }

  @Override
  public Outcome<ValueFunction> judge(
      Run<ValueProblem, ValueFunction> run, ValueFunction fitted, RowSink rows) {
    for (int time = 0; time < fitted.fits().size(); time++) {
      if (grids.get(time).isEmpty()) {
        continue;
      }
      ValueFunction.Fit fit = fitted.fits().get(time);
      int position = 0;
      for (Map.Entry<String, Double> term :
          fit.terms().inOwnUnits(fit.weights(), problem.names()).entrySet()) {
        rows.add(ResultTable.COEFFICIENTS, time, position++, term.getKey(), term.getValue());
      }
      for (double[] state : grids.get(time)) {
        String label =
            Arrays.stream(state)
                .mapToObj(x -> Wording.number(x, 10))
                .collect(Collectors.joining(", "));
        rows.add(
            ResultTable.STATE_VALUES,
            label,
            fitted.at(time, state),
            exact(time, state),
            null,
            time,
            state[0]);
      }
    }
    return Outcome.of(run, fitted, score(fitted, run.samples()));
  }

  @Override
  public Outcome<ValueFunction> recommend(
      Run<ValueProblem, ValueFunction> run, Outcome<ValueFunction> best) {
    return best.compared(score(run.start, run.samples()).value(), Interval.NONE);
  }

  /** Returns a sentence on the totals of a log's paths, which show how sure a fitted total is. */
  private String evidenceOfTheStart() {
    if (!(problem.model() instanceof PathLog log)) {
      return "";
    }
    double[] totals =
        Stream.concat(log.sample().stream(), log.heldOut().stream())
            .filter(path -> path.covers(0))
            .mapToDouble(path -> path.returns(problem.discount())[0])
            .toArray();
    if (totals.length < 2) {
      return " Only one path covers the first time, so do not rely on this. If paths begin at"
          + " different dates, number each one's steps from 0.";
    }
    Interval mean = MeanInterval.of(totals);
    return " The plain mean over "
        + Wording.count(totals.length, "path")
        + " from the first time is "
        + Wording.number(mean.mean(), 4)
        + Wording.interval(mean.low(), mean.high(), end -> Wording.number(end, 4))
        + ".";
  }

  @Override
  public void illustrate(
      Run<ValueProblem, ValueFunction> run, ValueFunction fitted, FigureSink figures) {
    String name = problem.names().get(0).replace('|', '/');
    ReferenceValues first = fitted(0);
    double start =
        first.states().length == 0
            ? Double.NaN
            : Vectors.dot(
                first.weights(),
                Arrays.stream(first.states()).mapToDouble(state -> fitted.at(0, state)).toArray());
    figures.point(
        FigureSink.ANSWER,
        "value",
        Double.isNaN(start)
            ? "No fitted path covers the first time; the later values are below."
            : "From the start, the policy's expected total is "
                + Wording.number(start, 6)
                + "."
                + evidenceOfTheStart(),
        0,
        start);
    int stride = (int) Scalars.ceilDiv(problem.horizon(), MOST_DRAWN_TIMES);
    for (int time = 0; time < problem.horizon(); time++) {
      for (int percent : PERCENTILES) {
        figures.point(
            "The states' distribution by time | time | " + name,
            percent + "th percentile",
            "",
            time,
            references.get(time).quantile(0, percent / 100.0));
      }
      for (double[] state :
          grids.get(time).stream().limit(time % stride == 0 ? GRID : 0).toList()) {
        figures.point(
            "Value by time | " + name + " | value",
            "t = " + time,
            "",
            state[0],
            fitted.at(time, state));
        if (problem.model() instanceof ExactValue) {
          figures.point(
              "Value by time | " + name + " | value",
              "t = " + time + FigureSink.REFERENCE,
              "",
              state[0],
              exact(time, state));
        }
      }
    }
  }
}
