package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.RewardMoments;
import dev.monro.control.StateActionPairs;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.settings.Wording;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** Asks a model for the moves of consecutive states, checks them, and makes their rows. */
final class BlockLister implements ObjDoubleConsumer<Move> {
  /**
   * Without a discount, a smaller chance of ending is stored, since 1 less the rest would round it
   * away.
   */
  private static final double RARE_END = 1e-6;

  private final DecisionProblem problem;
  private final Criterion criterion;
  private final StateActionPairs pairs;
  private final int places;
  private final int sink;
  private final double sign;
  private final double discount;
  private final boolean longRun;
  private final boolean mayEnd;
  private final SparseMatrix.Builder rows;
  private final double[][] moments;
  // The pair at hand, and its sums so far.
  private int state;
  private int action;
  private int row;
  private int moves;
  private double total;
  private double ending;
  private double sizes;
  private double carriedInAll;

  private BlockLister(DecisionProblem problem, int places, int sink, int count) {
    this.problem = problem;
    this.criterion = problem.criterion();
    this.pairs = problem.pairs();
    this.places = places;
    this.sink = sink;
    this.sign = problem.sign();
    this.discount = criterion.discountOver(1);
    this.longRun = criterion.isLongRun();
    this.mayEnd = !longRun && pairs.deciding() < pairs.states();
    this.rows =
        new SparseMatrix.Builder(
            count, (int) Math.min(1 << 24, 1.05 * count * problem.footprint().moves()));
    this.moments = new double[longRun ? RewardMoments.MOMENTS : 1][count];
  }

  /**
   * Lists the states from {@code from} up to {@code to}.
   *
   * @param places the nodes that a move may lead to
   * @param sink that to which rare endings lead; -1 for none
   */
  static LawBlock list(DecisionProblem problem, int places, int sink, int from, int to) {
    return new BlockLister(
            problem, places, sink, problem.pairs().first(to) - problem.pairs().first(from))
        .list(from, to);
  }

  /** Returns where blocks of about so many pairs begin, and then the number of states. */
  static int[] boundaries(StateActionPairs pairs, long each) {
    IntStream.Builder found = IntStream.builder().add(0);
    for (int from = 0, to = 0; from < pairs.states(); from = to) {
      while (to < pairs.states() && pairs.first(to) - pairs.first(from) < each) {
        to++;
      }
      found.add(to);
    }
    return found.build().toArray();
  }

  private LawBlock list(int from, int to) {
    LawSummary summary = LawSummary.EMPTY;
    for (state = from; state < to; state++) {
      for (action = 0; action < pairs.actions(state); action++, row++) {
        listPair();
        double time = longRun ? moments[1][row] : 1;
        summary =
            summary.merge(
                new LawSummary(
                    0,
                    carriedInAll,
                    carriedInAll,
                    moves,
                    sizes - Math.abs(moments[0][row]),
                    time,
                    Math.abs(moments[0][row]) / time));
      }
    }
    SparseMatrix built = rows.build();
    return new LawBlock(
        from,
        to,
        pairs.first(from),
        built,
        moments,
        summary.merge(
            new LawSummary(
                built.entries(), Double.POSITIVE_INFINITY, 0, 0, 0, Double.POSITIVE_INFINITY, 0)));
  }

  private void listPair() {
    moves = 0;
    total = 0;
    ending = 0;
    sizes = 0;
    ((TransitionLaw) problem.model()).moves(state, action, this);
    if (sink >= 0 && ending > 0 && ending < RARE_END) {
      rows.add(sink, ending);
    }
    carriedInAll = rows.sumOfRow();
    rows.endRow();
    if (!(Math.abs(total - 1) < 1e-9) || (longRun && moments[1][row] == 0)) {
      throw new ReplicationFailure(
          "the moves of action "
              + Wording.quote(problem.model().actionName(state, action))
              + " in state "
              + problem.name(IntStream.of(state))
              + (Math.abs(total - 1) < 1e-9
                  ? " take no time. A long-run criterion needs times above 0."
                  : " have probabilities that sum to "
                      + Wording.number(total, 12)
                      + ". They must be 0 or more, and sum to 1."));
    }
  }

  @Override
  public void accept(Move move, double probability) {
    double reward = sign * problem.checked(move, state, action, places).reward();
    sizes += probability * Math.abs(reward);
    moves++;
    total += probability >= 0 ? probability : Double.NaN;
    moments[0][row] += probability * reward;
    if (longRun) {
      addMoments(probability, reward, move.time());
    }
    double carried =
        probability
            * move.weight()
            * (move.time() == 1 ? discount : criterion.discountOver(move.time()));
    boolean ends = mayEnd && move.next() < pairs.states() && pairs.actions(move.next()) == 0;
    if (carried > 0 && !ends) {
      rows.merge(move.next(), carried);
    }
    ending += ends ? probability : probability - carried;
  }

  private void addMoments(double probability, double reward, double time) {
    moments[1][row] += probability * time;
    moments[2][row] += probability * reward * reward;
    moments[3][row] += probability * reward * time;
    moments[4][row] += probability * time * time * (criterion.hasExponentialTimes() ? 2 : 1);
  }
}
