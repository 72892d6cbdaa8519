package dev.monro.optimize.select;

import static java.util.Objects.requireNonNullElse;

import dev.monro.method.Finding;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.FailureStreak;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Screens candidates in stages, on common random numbers (after Nelson, Swann, Goldsman and Song,
 * "Simple Procedures for Selecting the Best Simulated System When the Number of Alternatives Is
 * Large").
 *
 * <p>Each candidate has an upper confidence bound on its lead over the leader, from their paired
 * differences. It falls if that is below 0, and is observed further while it is above the
 * tolerance. The risk is shared among the k - 1 rivals of the true best and the levels of the
 * {@link SampleSizes}. So with the stated confidence all of the best's bounds hold at once, whoever
 * leads: it never falls, and its last bound vouches for the answer. All the stages together are one
 * iteration.
 */
public final class Selection implements Search<double[]> {

  /** So many candidates go first, so that a simulator that always fails is found out early. */
  private static final int FIRST_TRIED = 24;

  private static final long SLICE_GROWTH = 8;

  /**
   * Under {@code concurrency}, a stage aims at this many observations for each that may be in
   * flight.
   */
  private static final long ROUND = 8;

  private final Select settings;
  private final SimulationProblem problem;
  private final RunContext run;
  private final CandidateStore store;
  private final Candidates points;
  private final double tolerance;
  private final double confidence;
  private final double risk;
  private final boolean constrained;
  private CandidateSummary summary;
  private boolean opened;
  private boolean screened;
  private boolean finished;

  Selection(Select settings, SimulationProblem problem, RunContext run, CandidateStore store) {
    this.settings = settings;
    this.problem = problem;
    this.run = run;
    this.store = store;
    this.points = Select.candidates(problem);
    this.tolerance = requireNonNullElse(settings.tolerance(), 0.0);
    int limits = problem.constraints().onMeans().size();
    this.constrained = limits > 0;
    this.confidence =
        constrained
            ? Math.max(settings.confidence(), problem.constraints().confidence())
            : settings.confidence();
    // Besides the best's lead over each rival: no candidate is wrongly within a limit, and the best
    // is not wrongly beyond one.
    this.risk = (1 - confidence) / Math.max(1, points.size() - 1 + (points.size() + 1.0) * limits);
    this.summary =
        new CandidateSummary(
            problem.goal().costSign(), tolerance, 1 + problem.constraints().outputs().size());
  }

  @Override
  public void advance() {
    while (!finished) {
      advance(1);
    }
  }

  /** Takes one step: opening the store, a slice of the first stage, or a later stage. */
  @Override
  public long advance(long most) {
    if (!opened) {
      summary = store.open(points, new EarlierValues(problem.earlier(), points, seeds()), summary);
      opened = true;
      return 0;
    }
    if (summary.unobserved > 0) {
      observeFirst();
    } else if (screened) {
      Optional<Stage> stage = nextStage();
      finished = stage.isEmpty();
      stage.ifPresent(next -> summary = store.observe(next));
    }
    if (!finished && summary.unobserved == 0) {
      screen();
    }
    run.record("tolerance", Double.isFinite(vouched()) ? vouched() : Double.NaN);
    run.record("contenders", summary.alive);
    run.record("stages", summary.stage);
    return finished ? 1 : 0;
  }

  private long affordable() {
    return run.budget().remaining() / problem.model().transitions() + store.prepaid();
  }

  private StreamAddress seeds() {
    return run.stream(StreamPurpose.SAMPLES, 0);
  }

  private Stage stage(int number, Stage.Levels levels, long observations) {
    Candidate leader = summary.contender();
    return new Stage(
        number,
        seeds(),
        levels,
        observations,
        leader == null || number == 1 ? -1 : leader.number(),
        constrained);
  }

  /**
   * The first stage takes up to half of the budget. If that seems too little, it begins with
   * growing slices of the candidates, since a time limit's budget rises as the pace becomes known.
   */
  private void observeFirst() {
    int size = points.size();
    int tried = size - summary.unobserved;
    long left = affordable();
    int level =
        IntStream.rangeClosed(1, SampleSizes.TOP)
            .filter(
                own ->
                    own <= SampleSizes.USUAL_FIRST
                        || (long) size * SampleSizes.size(own) <= ROUND * run.concurrency())
            .filter(own -> 2L * size * SampleSizes.size(own) <= left + summary.observations)
            .max()
            .orElse(1);
    long slice =
        tried == 0
            ? FIRST_TRIED
            : level >= SampleSizes.USUAL_FIRST
                ? size
                : Math.min(SLICE_GROWTH * tried, tried + Math.max(1, left / SampleSizes.size(1)));
    long stride = spreadingStride(size);
    summary =
        store.observe(
            slice < size
                ? stage(
                    1,
                    candidate -> candidate.number() * stride % size < slice ? 1 : 0,
                    (slice - tried) * SampleSizes.size(1))
                : stage(
                    1,
                    candidate -> level,
                    (long) size * SampleSizes.size(level) - summary.observations));
    checkFailures();
  }

  /**
   * Returns a stride that permutes the numbers below a size. It is near the golden section, so a
   * slice follows no pattern of a grid.
   */
  private static long spreadingStride(int size) {
    return IntStream.iterate((int) (size * (Math.sqrt(5) - 1) / 2), stride -> stride + 1)
        .filter(stride -> ArithmeticUtils.gcd(stride, size) == 1)
        .findFirst()
        .orElseThrow();
  }

  private void checkFailures() {
    if (summary.failures == summary.observations) {
      throw new FailureStreak.AlwaysFails(
          summary.failures,
          problem.observe(stage(1, Candidate::level, 0).probe(points.point(0), 0)).message(),
          true);
    }
  }

  private Screening screening() {
    return new Screening(
        problem.goal().costSign(),
        risk,
        problem.constraints(),
        summary.jumps(),
        summary.stage,
        summary.contender());
  }

  private void screen() {
    if (constrained) {
      Screening limits = screening();
      summary =
          store.update(
              (candidate, all) ->
                  limits.checkFeasibility(candidate, all.point(candidate.number())));
    }
    Screening rivals = screening();
    summary = store.update((candidate, all) -> rivals.compare(candidate));
    screened = true;
    if (summary.leader == null) {
      throw new ReplicationFailure(
          "every candidate failed in most of its observations. Mend the simulator, or let it return"
              + " a large cost instead.");
    }
  }

  /**
   * Picks who goes up a level, in order of priority. A stage takes at most a third of what is left;
   * without a tolerance, also at most half of what is wanted. The leader keeps up with the highest.
   */
  private Optional<Stage> nextStage() {
    Candidate leader = summary.contender();
    long left = affordable();
    long wanted =
        summary.demands.values().stream().mapToLong(CandidateSummary.Demand::observations).sum();
    long share =
        Math.min(
            left / 3,
            settings.tolerance() == null
                ? Math.max(wanted / 2, ROUND * (run.concurrency() - 1))
                : wanted);
    ToLongFunction<CandidateSummary.Demand> cost =
        demand ->
            demand.observations()
                + (leader == null
                    ? 0
                    : Math.max(0, SampleSizes.size(demand.level()) - leader.seeds()));
    Set<Integer> ranks = new HashSet<>();
    CandidateSummary.Demand chosen = new CandidateSummary.Demand(0, 0);
    for (Map.Entry<Integer, CandidateSummary.Demand> demand :
        summary.demands.descendingMap().entrySet()) {
      CandidateSummary.Demand more = chosen.plus(demand.getValue());
      if (!ranks.isEmpty() && more.observations() > share) {
        break;
      }
      if (cost.applyAsLong(more) <= left) {
        ranks.add(demand.getKey());
        chosen = more;
      }
    }
    int top = chosen.level();
    int leading = leader == null ? -1 : leader.number();
    double within = tolerance;
    return ranks.isEmpty()
        ? Optional.empty()
        : Optional.of(
            stage(
                summary.stage + 1,
                candidate ->
                    candidate.number() == leading
                        ? Math.max(top, candidate.level())
                        : CandidateSummary.wantsMore(candidate, within)
                                && ranks.contains(candidate.rank())
                            ? candidate.level() + 1
                            : candidate.level(),
                cost.applyAsLong(chosen)));
  }

  /** Returns how far from the best the answer may be. */
  private double vouched() {
    return screened && summary.contender() != null ? summary.bound : Double.POSITIVE_INFINITY;
  }

  @Override
  public double[] solution() {
    return summary.leader != null
        ? points.point(summary.leader.number())
        : problem.hasComparableStart() ? problem.start() : points.point(0);
  }

  @Override
  public double estimate() {
    return summary.leader == null
        ? Double.NaN
        : summary.leader.series(0, summary.leader.seeds()).mean();
  }

  @Override
  public boolean isFinished() {
    return finished;
  }

  @Override
  public boolean fellShort() {
    return !screened || (settings.tolerance() != null && vouched() > tolerance);
  }

  @Override
  public boolean isInfeasible() {
    return screened && summary.contender() == null;
  }

  public long failures() {
    return summary.failures;
  }

  @Override
  public List<Finding> findings() {
    if (!screened) {
      return List.of(
          Finding.Kind.UNSCREENED.saying(
              "The time or the budget ran out before every candidate was observed, so nothing is"
                  + " known of this answer. Raise it."));
    }
    String all = Wording.count(points.size(), "candidate");
    List<String> limits = new ArrayList<>();
    String verdict =
        isInfeasible()
            ? "None of the "
                + all
                + " was shown to meet the constraints"
                + (summary.alive > 0
                    ? "; " + summary.alive + " may. Raise the budget."
                    : ". Loosen them.")
            : Double.isInfinite(vouched())
                ? "There were too few observations to vouch for this one of the "
                    + all
                    + ". Raise the budget."
                : "With "
                    + Wording.percent(confidence)
                    + " confidence, this is "
                    + (vouched() == 0 ? "" : "within " + Wording.number(vouched(), 3) + " of ")
                    + "the best of the "
                    + all
                    + (constrained ? " that meets the constraints" : "")
                    + ". That took "
                    + Wording.count(summary.observations, "observation")
                    + " in "
                    + Wording.count(summary.stage, "stage")
                    + "."
                    + (summary.alive > 1 && vouched() > 0
                        ? " "
                            + Wording.count(summary.alive - 1L, "other")
                            + " could still be the best."
                        : "");
    if (fellShort() && !isInfeasible()) {
      limits.add(
          "That is short of the tolerance of "
              + Wording.number(tolerance)
              + ". "
              + (summary.demands.isEmpty()
                  ? "A candidate has had the most observations that it can have. Raise the"
                      + " tolerance."
                  : "Raise the budget or the time limit, or the tolerance."));
    }
    if (summary.widest[0] == 0 && !constrained) {
      limits.add(
          "No candidate's observations varied, so the simulator is taken to have no noise. A rare"
              + " outcome may not have shown.");
    }
    if (summary.failed > 0) {
      limits.add(
          "Most observations failed for "
              + Wording.count(summary.failed, "candidate")
              + ", which the guarantee leaves out.");
    }
    if (summary.borderline > 0) {
      limits.add(
          "The guarantee leaves out "
              + Wording.count(summary.borderline, "candidate")
              + " too near a constraint's limit to tell after "
              + Wording.count(Screening.MOST_FOR_FEASIBILITY, "observation")
              + ".");
    }
    return Stream.concat(
            Stream.of(
                new Finding(
                    isInfeasible() ? Finding.Kind.WARNING : Finding.Kind.GUARANTEE, verdict)),
            limits.stream().map(Finding.Kind.GUARANTEE_LIMIT::saying))
        .toList();
  }

  /** Hands over each candidate's point and row, in order. */
  public void forEachCandidate(BiConsumer<double[], Ranking> each) {
    if (screened) {
      Screening last = screening();
      double vouched = vouched();
      store.forEach(
          (candidate, all) -> last.rank(candidate, vouched),
          row -> each.accept(points.point(row.number()), row));
    }
  }
}
