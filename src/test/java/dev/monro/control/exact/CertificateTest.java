package dev.monro.control.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Cli;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.linear.Array2DRowFieldMatrix;
import org.apache.commons.math3.linear.ArrayFieldVector;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Error bounds against exact rational arithmetic. */
class CertificateTest {
  private static final int STATES = 4;
  private static final int ACTIONS = 2;
  private static final BigInteger WHOLE = BigInteger.TEN.pow(12);

  /** Probabilities are in units of 1e-12. The state after the last is the end. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Chain(long[][][] parts, int[][] rewards)
      implements DecisionProcess, TransitionLaw {
    static Chain of(long seed, boolean ends) {
      RandomStream random = StreamAddress.of(seed).open();
      Chain chain = new Chain(new long[STATES][ACTIONS][STATES + 1], new int[STATES][ACTIONS]);
      for (int s = 0; s < STATES; s++) {
        for (int a = 0; a < ACTIONS; a++) {
          long[] row = chain.parts[s][a];
          // Every pair leads on, however rarely: to the end, or else round the circle.
          row[ends ? s + 1 : (s + 1) % STATES] += (long) Math.pow(10, random.nextInt(12));
          row[random.nextInt(STATES)] += (long) Math.pow(10, random.nextInt(12));
          int likeliest = random.nextInt(STATES);
          row[likeliest] += WHOLE.longValue() - Arrays.stream(row).sum();
          chain.rewards[s][a] = random.nextBoolean() ? 0 : random.nextInt(-9, 10);
        }
      }
      return chain;
    }

    @Override
    public int states() {
      return STATES + 1;
    }

    @Override
    public int actions(int state) {
      return state < STATES ? ACTIONS : 0;
    }

    @Override
    public Move step(int state, int action, RandomStream random) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void moves(int s, int a, ObjDoubleConsumer<Move> each) {
      IntStream.rangeClosed(0, STATES)
          .filter(next -> parts[s][a][next] > 0)
          .forEach(next -> each.accept(new Move(next, rewards[s][a]), parts[s][a][next] / 1e12));
    }

    /**
     * Solves a policy's equations. In the long run, the gain takes the place of the first state's
     * value, which is 0.
     */
    BigFraction[] solve(int policy, BigFraction discount, boolean longRun) {
      BigFraction[][] matrix = new BigFraction[STATES][STATES];
      BigFraction[] side = new BigFraction[STATES];
      for (int s = 0; s < STATES; s++) {
        int a = (policy >> s) & 1;
        side[s] = new BigFraction(rewards[s][a]);
        for (int t = 0; t < STATES; t++) {
          matrix[s][t] =
              longRun && t == 0
                  ? BigFraction.ONE
                  : new BigFraction(s == t ? 1 : 0)
                      .subtract(
                          discount.multiply(
                              new BigFraction(BigInteger.valueOf(parts[s][a][t]), WHOLE)));
        }
      }
      return new FieldLUDecomposition<>(new Array2DRowFieldMatrix<>(matrix))
          .getSolver()
          .solve(new ArrayFieldVector<>(side))
          .toArray();
    }

    BigFraction optimum(int state, BigFraction discount, boolean longRun) {
      return IntStream.range(0, 1 << STATES)
          .mapToObj(policy -> solve(policy, discount, longRun)[state])
          .max(Comparator.naturalOrder())
          .orElseThrow();
    }
  }

  @Property(tries = 300, seed = "18")
  void noBoundOnATotalIsFalse(
      @ForAll long seed,
      @ForAll @IntRange(min = 0, max = 3) int kind,
      @ForAll EvaluationDepth depth) {
    Chain chain = Chain.of(seed, true);
    long leak = new long[] {0, 0, 1000, 100_000_000_000L}[kind];
    BigFraction discount =
        BigFraction.ONE.subtract(new BigFraction(BigInteger.valueOf(leak), WHOLE));
    RunContext run = run();
    ExactSolver solver =
        solved(
            Exact.solver(
                depth,
                SparseLaw.of(
                    new DecisionProblem(
                        chain, RandomModel.criterion("discount = " + discount.doubleValue()))),
                run,
                null));
    Double bound = run.gains().get("error-bound");
    Statistics.collect(bound != null);
    Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 50));
    for (int state = 0; bound != null && state < STATES; state++) {
      assertThat(
              chain
                  .optimum(state, discount, false)
                  .subtract(new BigFraction(solver.values[state]))
                  .abs())
          .isLessThanOrEqualTo(new BigFraction(bound));
    }
  }

  @Property(tries = 150, seed = "18")
  void noBoundOnAGainIsFalse(@ForAll long seed, @ForAll EvaluationDepth depth) {
    Chain chain = Chain.of(seed, false);
    RunContext run = run();
    ExactSolver solver =
        solved(
            Exact.solver(
                depth,
                SparseLaw.of(
                    new DecisionProblem(chain, RandomModel.criterion("criterion = average"))),
                run,
                null));
    Double bound = run.gains().get("error-bound");
    Statistics.collect(bound != null);
    Statistics.coverage(seen -> seen.check(true).percentage(share -> share > 50));
    if (bound != null) {
      assertThat(
              chain
                  .optimum(0, BigFraction.ONE, true)
                  .subtract(new BigFraction(solver.estimate()))
                  .abs())
          .isLessThanOrEqualTo(new BigFraction(bound));
    }
  }

  private static RunContext run() {
    return new RunContext(StreamAddress.of(0), Cluster.LOCAL, 0, 300);
  }

  private static ExactSolver solved(ExactSolver solver) {
    for (int k = 0; k < 300 && !solver.isFinished(); k++) {
      solver.advance();
    }
    return solver;
  }

  private static Trial run(Path folder, CharSequence rows, String settings) {
    return Trial.of(
        "problem { model = table, "
            + settings
            + ", file = \""
            + Cli.write(
                folder.resolve("t.csv"), "state,action,next_state,probability,reward\n" + rows)
            + "\" }");
  }

  /** The chain of Haddad and Monmege: either arm is crossed once in 2^99 tries. */
  @Test
  void aSlowChainHasItsValue(@TempDir Path folder) {
    StringBuilder rows = new StringBuilder("0,a,l1,0.7,0\n0,a,r1,0.3,0\n");
    for (int k = 1; k < 100; k++) {
      rows.append(
          "l%d,a,l%d,0.5,%d\nl%1$d,a,0,0.5,0\nr%1$d,a,r%2$d,0.5,0\nr%1$d,a,0,0.5,0\n"
              .formatted(k, k + 1, k / 99));
    }
    assertThat(run(folder, rows, "discount = 1, initial-state = 0").median("score"))
        .isCloseTo(0.7, within(1e-9));
  }

  @Test
  void aGainTooSlowToSeeIsNotCertifiedAway(@TempDir Path folder) {
    StringBuilder rows = new StringBuilder("0,quit,out,1,0.1\n");
    for (int k = 0; k < 30; k++) {
      rows.append(
          "%d,wait,%d,0.25,%d\n%1$d,wait,%d,0.75,0\n"
              .formatted(k, k + 1, k / 29, Math.max(0, k - 1)));
    }
    assertThat(run(folder, rows, "discount = 1").first())
        .satisfiesAnyOf(
            row -> assertThat(row).containsEntry("status", "unconverged"),
            row -> assertThat((Double) row.get("score")).isCloseTo(1, within(1e-6)));
  }

  @Test
  void aSlowLeakIntoOneClassIsCertified(@TempDir Path folder) {
    StringBuilder rows = new StringBuilder("dead,run,dead,1,-10\n");
    for (int k = 0; k < 40; k++) {
      rows.append(
          "%d,run,%s,0.25,1\n%1$d,run,%d,0.75,1\n%1$d,idle,%2$s,0.3,2\n%1$d,idle,%3$d,0.7,2\n"
              .formatted(k, k == 39 ? "dead" : k + 1, Math.max(0, k - 1)));
    }
    assertThat(run(folder, rows, "criterion = average").first())
        .containsEntry("status", "ok")
        .containsEntry("score", -10.0);
  }
}
