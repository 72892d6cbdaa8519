package dev.monro.experiment;

import dev.monro.method.Finding;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.PointSearch;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.ValueRange;
import dev.monro.optimize.Verdict;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanBound;
import dev.monro.stats.MeanInterval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges the points of a trade-off on fresh common random numbers, for which a third of the budget
 * is held back. It drops those that break a constraint there, or that another beats. The one that
 * the search put first, or failing that the next, stands as the answer, with its first objective as
 * the score.
 */
public record FrontJudge(@Override SimulationProblem problem)
    implements Judge<SimulationProblem, double[]> {
  /** What is held back besides a verdict's tenth. */
  private static final double FURTHER = 0.23;

  private static final int LEAST_SEEDS = 2;

  /** A point, its observations, and each objective on each seed. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Judged(Verdict verdict, List<double[]> objectives) {}

  @Override
  public BudgetedRun start(
      Treatment<SimulationProblem, double[]> treatment, int replication, Host host) {
    return BudgetedRun.start(
        problem, treatment, replication, host, total -> (long) (FURTHER * (double) total));
  }

  @Override
  public Score score(double[] point, StreamAddress samples) {
    return Score.NONE;
  }

  @Override
  public Outcome<double[]> judge(
      Run<SimulationProblem, double[]> any, double[] solution, RowSink rows) {
    BudgetedRun run = (BudgetedRun) any;
    long left = run.release();
    List<double[]> points =
        Stream.concat(Stream.of(solution), ((PointSearch) run.search).alternatives().stream())
            .limit(Math.max(1, left / LEAST_SEEDS))
            .toList();
    List<List<Observation>> found =
        run.observe(points, (int) (left / points.size()), k -> Observer.Purpose.FRONT);
    List<Judged> all =
        IntStream.range(0, points.size())
            .mapToObj(k -> judged(points.get(k), found.get(k)))
            .filter(own -> own.verdict().atAnswer().stream().anyMatch(Observation::isOk))
            .toList();
    List<Judged> feasible =
        all.stream()
            .filter(own -> own.verdict().constraints().stream().noneMatch(ConstraintCheck::broken))
            .toList();
    List<Judged> front =
        feasible.stream()
            .filter(own -> feasible.stream().noneMatch(rival -> beats(rival, own)))
            .toList();
    if (all.isEmpty()) {
      return Outcome.of(
          run,
          solution,
          Score.NONE.and(
              List.of(
                  Finding.Kind.FAILURE.saying(
                      "No point could be scored. Raise the budget or the time limit."))));
    }
    List<Judged> sorted =
        front.stream()
            .sorted(
                Comparator.comparingDouble(
                    own -> problem.goal().costSign() * interval(own, 0).mean()))
            .toList();
    for (int k = 0; k < sorted.size(); k++) {
      Map<String, Interval> estimates = new LinkedHashMap<>();
      for (int i = 0; i < problem.responses().objectives().size(); i++) {
        estimates.put(
            String.valueOf(problem.responses().objectives().get(i).text()),
            interval(sorted.get(k), i));
      }
      PointRows.write(
          rows, ResultTable.FRONT, k, problem, sorted.get(k).verdict().answer(), estimates);
    }
    Verdict first = (front.isEmpty() ? all : front).get(0).verdict();
    ParameterRows.write(problem, first.answer(), run.search, rows);
    Outcome<double[]> outcome =
        Outcome.of(run, first.answer(), Score.of(first.score(), first.standardError(), Double.NaN))
            .checked(first.outputs(), first.constraints());
    return outcome.with(
        front.isEmpty() ? Outcome.Status.INFEASIBLE : outcome.status(),
        Stream.concat(findings(run, front).stream(), run.faultsOfSimulator(first).stream())
            .toList());
  }

  private List<Finding> findings(BudgetedRun run, List<Judged> front) {
    long doubtful =
        front.stream()
            .filter(
                own ->
                    !own.verdict().constraints().stream().allMatch(ConstraintCheck::isShownToHold))
            .count();
    List<Finding> findings =
        new ArrayList<>(
            Finding.warnings(
                doubtful == 0
                    ? ""
                    : "For "
                        + doubtful
                        + " of these points, the fresh seeds are too few to show that the"
                        + " constraints hold. Run the one you pick as a job of its own."));
    if (front.isEmpty()) {
      findings.add(
          Finding.Kind.BROKEN_CONSTRAINT.saying(
              "Fresh observations show that every point found breaks a constraint."));
    }
    if (run.failures() > 0) {
      findings.add(Finding.Kind.FAILURE.saying(run.describeFailures()));
    }
    return findings;
  }

  private Judged judged(double[] point, List<Observation> observations) {
    return new Judged(
        new Verdict(problem, point, observations, List.of(), new ValueRange()),
        IntStream.range(0, problem.responses().objectives().size())
            .mapToObj(i -> Verdict.objectives(problem, i, point, observations))
            .toList());
  }

  private Interval interval(Judged own, int objective) {
    return problem
        .responses()
        .withTails(
            objective,
            MeanInterval.of(
                Arrays.stream(own.objectives().get(objective)).filter(Double::isFinite).toArray()),
            Verdict.pool(problem, own.verdict().answer(), own.verdict().atAnswer()));
  }

  /**
   * One point beats another if it is better in some objective, and in none within a standard error
   * of being worse.
   */
  private boolean beats(Judged one, Judged other) {
    List<MeanBound> leads =
        IntStream.range(0, one.objectives().size())
            .mapToObj(
                i -> {
                  double[] own = one.objectives().get(i);
                  double[] theirs = other.objectives().get(i);
                  return MeanBound.of(
                      Math.min(own.length, theirs.length),
                      seed -> problem.responses().costSign(i) * (theirs[seed] - own[seed]));
                })
            .toList();
    return leads.stream().allMatch(lead -> lead.mean() >= lead.standardError())
        && leads.stream().anyMatch(lead -> lead.mean() > 0);
  }

  @Override
  public double rank(Run<SimulationProblem, double[]> run, Outcome<double[]> outcome) {
    return outcome.score().value();
  }
}
