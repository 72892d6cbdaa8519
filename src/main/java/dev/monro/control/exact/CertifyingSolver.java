package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.Finding;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the exact methods share: a policy, its values, and a bound on their error. */
abstract class CertifyingSolver implements Search<Policy> {
  /** The tolerance, relative to the values, if the job gives none. */
  private static final double RELATIVE_TOLERANCE = 1e-9;

  /** Without a tolerance, this relative error is accepted where rounding allows no less. */
  private static final double LOOSEST_TOLERANCE = 1e-6;

  /** Values that are all zero still carry a rounding error in their bound. */
  private static final double LEAST_TOLERANCE = 1e-290;

  final DecisionProblem problem;
  int[] actions;
  double[] values;
  private final RunContext run;
  private final @Nullable Double tolerance;
  private double estimate = Double.NaN;
  private double bound = Double.POSITIVE_INFINITY;
  private boolean finished;
  private boolean certified;
  private String remark = "";

  CertifyingSolver(DecisionProblem problem, int nodes, RunContext run, @Nullable Double tolerance) {
    this.problem = problem;
    this.run = run;
    this.tolerance = tolerance;
    this.actions = new int[problem.pairs().states() * problem.criterion().epochs()];
    this.values = new double[nodes];
  }

  /** Returns the error that is small enough, for an answer of this size. */
  final double tolerance(double size) {
    return tolerance != null ? tolerance : Math.max(LEAST_TOLERANCE, RELATIVE_TOLERANCE * size);
  }

  /**
   * Reports the latest answer, and finishes if its error is small enough.
   *
   * @param rounding what rounding adds to the error
   * @param stuck whether more iterations would not help
   */
  final void report(double answer, double error, double rounding, double size, boolean stuck) {
    if (Double.isNaN(answer) || Double.isInfinite(size)) {
      throw new ReplicationFailure("the values overflowed. Scale the rewards down.");
    }
    estimate = problem.sign() * answer;
    bound = Double.isNaN(error + rounding) ? Double.POSITIVE_INFINITY : error + rounding;
    finished = bound <= tolerance(size) || stuck || (error <= tolerance(size) && error <= rounding);
    certified =
        bound <= tolerance(size)
            || (finished && tolerance == null && bound <= LOOSEST_TOLERANCE * size);
    // An earlier bound says nothing of these values.
    run.record("error-bound", bound < Double.POSITIVE_INFINITY ? bound : Double.NaN);
  }

  final void say(String words) {
    remark = words;
  }

  @Override
  public final Policy solution() {
    return new Policy(
        actions.clone(),
        null,
        Double.isNaN(estimate) ? null : Arrays.copyOf(values, problem.pairs().states()),
        certified ? new Policy.Certificate(estimate, bound) : null,
        null);
  }

  @Override
  public final double estimate() {
    return estimate;
  }

  @Override
  public final boolean isFinished() {
    return finished;
  }

  @Override
  public final boolean fellShort() {
    return finished && !certified;
  }

  @Override
  public final List<Finding> findings() {
    if (certified && problem.isFittedToData()) {
      return Finding.warnings(
          "This is the plug-in policy: the best one if the log's frequencies were the true law. It"
              + " trusts a lucky row as much as a thousand, and type = cautious does not.",
          remark);
    }
    if (certified || Double.isNaN(estimate) || (finished && !remark.isEmpty())) {
      return Finding.warnings(remark);
    }
    return Finding.warnings(
        "It stopped short of the tolerance, "
            + (Double.isFinite(bound)
                ? "with an error of at most " + Wording.number(bound, 3)
                : "with no bound on its error")
            + (finished ? "; more iterations would not help." : ". Raise iterations."));
  }
}
