package dev.monro.catalog.mortgage;

import dev.monro.control.PostDecisionStates;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.random.RandomStream;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.math3.util.FastMath;

/**
 * The refinancing process. A state is a locked rate, the payments made, a variable share, a base
 * rate and a spread, in that order of significance. Everything but the spread makes a post-decision
 * state, since next month's rates depend on no more.
 */
final class RefinancingProcess implements DecisionProcess, PostDecisionStates {
  private static final long serialVersionUID = 1;
  static final int RATES = 17;
  static final int SHARES = 10;
  private static final int SPREADS = 5;
  private static final int RATE_MOVES = 5;
  private static final double TICK = 0.005;

  private final LoanTerms terms;
  private final int payments;
  private final double lenderChance;

  RefinancingProcess(LoanTerms terms) {
    this.terms = terms;
    this.payments = terms.payments();
    this.lenderChance = -StrictMath.expm1(-terms.lenderRate() * terms.days());
  }

  static double rate(int index) {
    return (8 + index) / 200.0;
  }

  static double share(int index) {
    return (index + 1) / 10.0;
  }

  private static double spread(int index) {
    return (4 + index) / 200.0;
  }

  int state(double rate, double share, double spread, int paid, double locked) {
    return postDecisionState(
                index(locked, rate(0), TICK),
                paid,
                index(share, 0.1, 0.1),
                index(rate, rate(0), TICK))
            * SPREADS
        + index(spread, spread(0), TICK);
  }

  private static int index(double value, double first, double step) {
    long index = Math.round((value - first) / step);
    if (Math.abs(first + index * step - value) > 1e-9) {
      throw BadInputException.about(
          "borrower",
          "has "
              + Wording.number(value)
              + ", which lies between the model's steps. The nearest is "
              + Wording.number(first + index * step)
              + ".");
    }
    return (int) index;
  }

  private int postDecisionState(int locked, int paid, int share, int rate) {
    return (((terms.rateLock() ? locked : 0) * payments + paid) * SHARES + share) * RATES + rate;
  }

  private record Standing(int locked, int paid, int share, int rate, int spread) {}

  private Standing standing(int state) {
    int rate = state / SPREADS % RATES;
    int contract = state / (SPREADS * RATES * SHARES);
    int locked = terms.rateLock() ? contract / payments : 0;
    return new Standing(
        terms.rateLock() ? locked : rate,
        contract - locked * payments,
        state / (SPREADS * RATES) % SHARES,
        rate,
        state % SPREADS);
  }

  @Override
  public int postDecisionStates() {
    return (terms.rateLock() ? RATES : 1) * payments * SHARES * RATES;
  }

  @Override
  public int states() {
    return postDecisionStates() * SPREADS;
  }

  @Override
  public int actions(int state) {
    return 1 + SHARES;
  }

  @Override
  public Goal goal() {
    return Goal.MINIMIZE;
  }

  @Override
  public String stateName(int state) {
    Standing now = standing(state);
    return "r="
        + rate(now.rate)
        + " f="
        + share(now.share)
        + " v="
        + (12 + now.rate + now.spread) / 200.0
        + " n="
        + now.paid
        + (terms.rateLock() ? " m=" + rate(now.locked) : "");
  }

  @Override
  public String actionName(int state, int action) {
    return action == 0 ? "keep" : "refinance to " + share(action - 1);
  }

  /**
   * Returns the move to a post-decision state. A refinanced coupon bears interest for only the
   * share {@code waited} of the period.
   */
  private Move pay(int state, int action, double waited) {
    Standing now = standing(state);
    double repaid = 1.0 / (payments - now.paid);
    double share = share(now.share);
    double interest =
        share * (rate(now.rate) + spread(now.spread)) + (1 - share) * rate(now.locked);
    double cost =
        terms.cost() == LoanTerms.Cost.BALANCE
            ? repaid + (interest + (1 - share) * terms.margin()) * terms.days() / 360
            : repaid * (1 + waited * interest);
    int postDecisionState =
        action == 0
            ? postDecisionState(
                now.locked, Math.min(payments - 1, now.paid + 1), now.share, now.rate)
            : postDecisionState(now.rate, 0, action - 1, now.rate);
    return new Move(
        postDecisionState, action == 0 ? cost : cost + terms.fee() * (1 - repaid), 1, 1 - repaid);
  }

  private static int branch(int postDecisionState, int branch) {
    int rate = postDecisionState % RATES;
    return (postDecisionState
                - rate
                + Math.max(0, Math.min(RATES - 1, rate + branch / SPREADS - RATE_MOVES / 2)))
            * SPREADS
        + branch % SPREADS;
  }

  @Override
  public Move step(int state, int action, RandomStream random) {
    int branch = random.nextInt(RATE_MOVES * SPREADS);
    double luck = action == 0 ? 1 : random.nextDouble();
    boolean lent = luck < lenderChance;
    double waited =
        lent && terms.cost() == LoanTerms.Cost.COUPON
            ? -FastMath.log(1 - luck) / (terms.lenderRate() * terms.days())
            : 1;
    Move paid = pay(state, lent ? action : 0, waited);
    return new Move(branch(paid.next(), branch), paid.reward(), 1, paid.weight());
  }

  @Override
  public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
    double chance = action == 0 ? 0 : lenderChance;
    each.accept(toPostDecisionState(pay(state, 0, 1)), 1 - chance);
    if (chance > 0) {
      each.accept(
          toPostDecisionState(
              pay(state, action, 1 / (terms.lenderRate() * terms.days()) - (1 - chance) / chance)),
          chance);
    }
  }

  private Move toPostDecisionState(Move move) {
    return new Move(states() + move.next(), move.reward(), 1, move.weight());
  }

  @Override
  public void branches(int postDecisionState, ObjDoubleConsumer<Move> each) {
    for (int branch = 0; branch < RATE_MOVES * SPREADS; branch++) {
      each.accept(new Move(branch(postDecisionState, branch), 0), 1.0 / (RATE_MOVES * SPREADS));
    }
  }
}
