package dev.monro.optimize.staffing;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.settings.Wording;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link CheapestRoster} at work. An iteration replays one plan, and picks the next. */
final class StaffingSearch implements Search<double[]> {
  static final int MOST_ROUNDS = 30;

  /** A plan is not worth a replay unless it promises to save this share of the wages. */
  private static final double NEGLIGIBLE = 1e-4;

  /** A plan that costs within this share of the one before is only polished. */
  private static final double SETTLED = 0.005;

  /**
   * With fewer people and shifts than this, any change is near 1% of the wages, and the curves are
   * too coarse to have the last word. So the search ends with some plans that only flatter curves
   * would allow.
   */
  private static final int FEW = 100;

  private static final int LONG_SHOTS = 10;
  private static final double FLATTER = 0.8;

  /** It gives up on the targets after so many rounds in a row that came no nearer. */
  private static final int PATIENCE = 6;

  private static final double FIVE_POINTS = 0.05;

  private final SimulationProblem problem;
  private final StaffedDays model;
  private final Targets targets;
  private final RunContext run;
  private final Annealing annealing;
  private final ResponseCurves curves;
  private final Limit floor;
  private final Limit bare;
  private final Set<DoubleBuffer> replayed = new HashSet<>();
  private StaffedDays.@Nullable Replay replay;
  private double[] next = new double[0];
  private double[] best;
  private @Nullable ServiceBounds bestBounds;
  private double bestViolation = Double.POSITIVE_INFINITY;
  private int rounds;
  private int bestRound;
  private int longShots;

  /**
   * How far inside the targets to aim. It grows while plans that should just meet them just fail.
   */
  private double spare;

  private boolean settled;
  private boolean finished;

  StaffingSearch(SimulationProblem problem, Targets targets, RunContext run) {
    this.problem = problem;
    this.model = (StaffedDays) problem.model();
    this.targets = targets;
    this.run = run;
    this.annealing =
        new Annealing(
            problem, model.mostShifts(), targets, run.stream(StreamPurpose.PERTURBATIONS, 0));
    this.curves = new ResponseCurves(model);
    this.floor = Limit.covering(model.leastOnDuty());
    this.bare =
        Limit.covering(
            curves.bare(
                model
                    .coverage()
                    .onDuty(
                        problem.project(
                            Vectors.of(problem.dimension(), shift -> Short.MAX_VALUE)))));
    this.best = problem.start();
    // With no target for service, there is only today's roster to judge.
    this.finished = targets.service().isEmpty();
  }

  private double wages(double[] plan) {
    return model.coverage().wages(plan);
  }

  @Override
  public void advance() {
    if (replay == null) {
      replay = model.replay(run.cluster(), run.stream(StreamPurpose.SAMPLES, 0));
    }
    if (next.length == 0) {
      next =
          annealing.from(
              problem.project(new double[best.length]),
              List.of(Limit.covering(curves.ample()), floor),
              Annealing.HOT,
              0.25,
              Set.of());
    }
    double[] plan = next;
    List<double[]> plans =
        longShots > 0 || curves.holdAt(plan)
            ? List.of(plan)
            : List.of(plan, curves.moved(plan, -1), curves.moved(plan, 1));
    List<List<DayTally>> found = replay.at(plans);
    if (plans.size() > 1) {
      curves.measure(plans, found);
    }
    ServiceBounds bounds = new ServiceBounds(problem, targets, plan, found.get(0));
    note(plan, bounds);
    finished = rounds == MOST_ROUNDS || !((longShots == 0 && step(plan, bounds)) || longShot());
    if (finished) {
      replay.close();
    }
  }

  private void note(double[] plan, ServiceBounds bounds) {
    double violation =
        bounds.violation() + floor.excess(model.coverage().onDuty(plan)) + brokenHeadCounts(plan);
    rounds++;
    replayed.add(DoubleBuffer.wrap(plan));
    spare = settled && bounds.violation() > 0 ? spare + bounds.largestBreach() / 2 : 0;
    if (violation < bestViolation || (violation == bestViolation && wages(plan) < wages(best))) {
      best = plan;
      bestBounds = bounds;
      bestViolation = violation;
      bestRound = rounds;
    }
  }

  private void pick(
      double[] from, ServiceBounds bounds, double spare, double steepness, boolean hot) {
    next =
        annealing.from(
            from,
            Stream.concat(
                    bounds.limits(curves, spare, steepness).stream(),
                    Stream.of(floor, bare, bounds.preference(curves)))
                .toList(),
            hot ? Annealing.HOT : Annealing.COOL,
            hot ? 1 : 0.5,
            replayed);
  }

  private boolean promisesNothing() {
    return replayed.contains(DoubleBuffer.wrap(next))
        || (bestViolation == 0 && wages(next) >= (1 - NEGLIGIBLE) * wages(best));
  }

  /** Picks the best plan on the curves through the latest, and returns whether to replay it. */
  private boolean step(double[] plan, ServiceBounds bounds) {
    pick(plan, bounds, spare, 1, !settled);
    settled = Math.abs(wages(next) - wages(plan)) <= SETTLED * wages(plan);
    return rounds - bestRound < PATIENCE && !(promisesNothing() && (settled || rounds > bestRound));
  }

  private boolean longShot() {
    if (bestViolation > 0
        || longShots++ == LONG_SHOTS
        || Math.max(best.length, Arrays.stream(best).sum()) >= FEW) {
      return false;
    }
    pick(best, requireNonNull(bestBounds), 0, FLATTER, true);
    return !promisesNothing();
  }

  private double brokenHeadCounts(double[] plan) {
    return (double)
            targets.heads().stream().filter(limit -> !limit.holds(targets.values(plan))).count()
        + Math.max(
            0,
            (double) Arrays.stream(plan).filter(people -> people > 0).count() - model.mostShifts());
  }

  @Override
  public double[] solution() {
    return best;
  }

  @Override
  public double estimate() {
    return wages(best);
  }

  @Override
  public boolean isFinished() {
    return finished;
  }

  @Override
  public boolean isInfeasible() {
    return rounds > 0 && bestViolation > 0;
  }

  @Override
  public List<Finding> findings() {
    return Finding.warnings(
        !isInfeasible()
            ? ""
            : floor.excess(model.coverage().onDuty(best)) > 0
                ? "No roster was found that has min-on-duty at all times, so this is the nearest."
                    + " Lower it, add shifts, or raise the limits on them."
                : "No roster was found that meets the constraints with the confidence asked for, so"
                    + " this is the nearest. Loosen them, add shifts, or lower confidence.");
  }

  @Override
  public Set<Integer> bindingConstraints() {
    Set<Constraint> binding = bestBounds == null ? Set.of() : bestBounds.binding();
    return binding.stream().map(problem.constraints().all()::indexOf).collect(Collectors.toSet());
  }

  /**
   * Draws the wages of the best plans for five points less and more of service, each searched for
   * from this one.
   */
  @Override
  public void illustrate(FigureSink figures) {
    targets
        .level()
        .filter(any -> rounds > 0 && !isInfeasible())
        .ifPresent(
            level -> {
              for (double points : new double[] {-FIVE_POINTS, 0, FIVE_POINTS}) {
                double share = level.measure().flip(level.most()) + points;
                StaffingSearch other =
                    points == 0 ? this : new StaffingSearch(problem, targets.raised(points), run);
                other.next = best;
                while (points != 0 && !other.finished && share > 0 && share < 1) {
                  other.advance();
                }
                if (other.bestViolation == 0) {
                  figures.point(
                      FigureSink.SERVICE_COST,
                      Wording.percent(share),
                      Wording.number(Arrays.stream(other.best).sum()),
                      wages(other.best) - wages(best),
                      wages(other.best));
                }
              }
            });
  }
}
