package dev.monro.network;

import dev.monro.math.Vectors;
import dev.monro.method.Finding;
import dev.monro.method.Problem;
import dev.monro.model.Goal;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The choice of a feedback policy for a network. */
public final class NetworkProblem implements Problem {
  private static final long serialVersionUID = 1;

  /** Paths forget where they began within this many of the slowest buffer's relaxation times. */
  private static final double SETTLING = 4;

  /**
   * A training path settles for half of that, is controlled for one and a half, and runs on for
   * one.
   */
  static final double WINDOW = 3;

  /** The most rows of lanes that a training path may keep for its backward pass: 130 MB. */
  private static final int MOST_TAPE = 500_000;

  /**
   * Unless the job sets the step, a window has at most so many steps of a buffer, or else so many
   * steps.
   */
  private static final double USUAL_WORK = 40_000;

  private static final double USUAL_STEPS = 2500;

  /** A step that is this many times as long as it should be brings a warning. */
  private static final double COARSE = 10;

  final Dynamics dynamics;
  final Costs costs;
  final Approximation approximation;
  final PolicyForm form;
  final double settling;
  final double timeStep;
  private final List<String> buffers;

  NetworkProblem(
      List<String> buffers,
      Dynamics dynamics,
      Costs costs,
      Approximation approximation,
      PolicyForm form,
      @Nullable Double timeStep) {
    this.buffers = buffers;
    this.dynamics = dynamics;
    this.costs = costs;
    this.approximation = approximation;
    this.form = form;
    this.settling =
        SETTLING * Vectors.largestMagnitude(Vectors.of(buffers.size(), approximation::relaxation));
    double shortest = WINDOW * settling * tapeRows() / MOST_TAPE;
    if (timeStep != null && (timeStep < shortest || timeStep > settling / SETTLING)) {
      throw BadInputException.about(
          "time-step",
          "is "
              + Wording.number(timeStep)
              + ", and this network needs one from "
              + Wording.number(1.05 * shortest, 2)
              + " to "
              + Wording.number(0.95 * settling / SETTLING, 2)
              + ". Change it, or remove it.");
    }
    this.timeStep =
        timeStep != null
            ? timeStep
            : Math.max(
                Math.max(shortest, approximation.timeStep()),
                WINDOW * settling / Math.max(USUAL_STEPS, USUAL_WORK / buffers.size()));
  }

  int tapeRows() {
    return (dynamics.isRouted() ? 3 : 2) * buffers.size() + dynamics.controls();
  }

  /** Returns what to say if the step had to be far longer than the quickest buffers call for. */
  public List<Finding> coarseness() {
    return Finding.warnings(
        timeStep < COARSE * approximation.timeStep()
            ? ""
            : "The time step, "
                + Wording.number(timeStep, 2)
                + ", is too long for the quickest buffers or the strongest controls, which call for"
                + " "
                + Wording.number(approximation.timeStep(), 2)
                + ". The policy may be far from the best, and the interval too narrow. Lower"
                + " time-step, or control the slow and the quick buffers in separate jobs.");
  }

  public List<String> buffers() {
    return buffers;
  }

  /** A control that serves one buffer alone is named after it. */
  public List<String> controls() {
    boolean own =
        dynamics.controls() == buffers.size()
            && IntStream.range(0, buffers.size()).allMatch(i -> dynamics.control()[i][i] > 0);
    return IntStream.range(0, dynamics.controls())
        .mapToObj(k -> own ? "the control of " + buffers.get(k) : "control " + (k + 1))
        .toList();
  }

  /** Returns what a unit of a buffer's mean level adds to the score. */
  public double holdingCost(int buffer) {
    return costs.holding()[buffer] * duration();
  }

  /** Returns the score of a unit rate of cost. */
  double duration() {
    return costs.discountRate() > 0 ? 1 / costs.discountRate() : 1;
  }

  /**
   * Returns the share of all time that a step stands for, on a path of so many. The steps after the
   * first {@code warm} are in the steady state, and so also stand for all that comes after the
   * path.
   */
  double share(int step, double length, int warm, int steps) {
    double decay = costs.discountRate() * length;
    if (decay == 0) {
      return step < warm ? 0 : 1.0 / (steps - warm);
    }
    return -StrictMath.expm1(-decay) * StrictMath.exp(-decay * step)
        + (step < warm ? 0 : StrictMath.exp(-decay * steps) / (steps - warm));
  }

  @Override
  public Object model() {
    return dynamics;
  }

  @Override
  public Goal goal() {
    return Goal.MINIMIZE;
  }

  @Override
  public String scoreName() {
    return costs.discountRate() > 0
        ? "discounted cost from empty buffers"
        : "long-run cost per unit of time";
  }

  @Override
  public String size() {
    return Wording.count(buffers.size(), "buffer")
        + " and "
        + Wording.count(dynamics.controls(), "control");
  }

  @Override
  public Optional<String> baseline() {
    return Optional.of("the best constant control");
  }
}
