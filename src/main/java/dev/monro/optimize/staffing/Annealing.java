package dev.monro.optimize.staffing;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Threads;
import dev.monro.model.Parameter;
import dev.monro.optimize.Coverage;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.nio.DoubleBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds a cheap plan of whole people within some limits, by simulated annealing (Kirkpatrick,
 * Gelatt and Vecchi, "Optimization by Simulated Annealing"). A move takes up to two people off
 * their shifts, and puts up to two on others, mostly like them. Each limit has a price for breaking
 * it, which rises while it is broken and falls while it is not, so the walk keeps to the edge of
 * what is allowed.
 */
final class Annealing {
  /**
   * Temperatures, as shares of a shift's mean cost: one at which people still change their shifts,
   * and one at which only ties do.
   */
  static final double HOT = 0.2;

  static final double COOL = 0.01;
  private static final double COLD = 0.0002;

  /** How often the temperature and the prices change. */
  private static final int STEPS = 400;

  private static final double RISE = 1.1;
  private static final double FALL = 0.97;

  private final Coverage coverage;
  private final List<Parameter> shifts;
  private final Targets targets;
  private final int mostShifts;
  private final RandomStream random;

  /**
   * The shifts in order of their starts, and of their ends; and each shift's place in those orders.
   */
  private final int[][] orders = new int[2][];

  private final int[][] places;
  private final int moves;

  Annealing(SimulationProblem problem, int mostShifts, Targets targets, StreamAddress address) {
    this.coverage = ((StaffedDays) problem.model()).coverage();
    this.shifts = problem.parameters();
    this.targets = targets;
    this.mostShifts = mostShifts;
    this.random = address.open();
    this.places = new int[2][shifts.size()];
    this.moves =
        (int) Scalars.clamp(3000.0 * shifts.size(), 6e4, 4e5 * Math.sqrt(coverage.kinds()));
    int[][] cells = coverage.cells();
    Comparator<Integer> starts =
        Comparator.comparingInt(shift -> cells[shift].length == 0 ? -1 : cells[shift][0]);
    Comparator<Integer> ends =
        Comparator.comparingInt(
            shift -> cells[shift].length == 0 ? -1 : cells[shift][cells[shift].length - 1]);
    for (int k = 0; k < 2; k++) {
      orders[k] =
          IntStream.range(0, cells.length)
              .boxed()
              .sorted(k == 0 ? starts.thenComparing(ends) : ends.thenComparing(starts))
              .mapToInt(Integer::intValue)
              .toArray();
      for (int place = 0; place < cells.length; place++) {
        places[k][orders[k][place]] = place;
      }
    }
  }

  /**
   * Returns the cheapest plan that it meets within the limits, or else the nearest to them.
   *
   * @param effort the moves to make, as a multiple of the usual number
   * @param known plans that are not to be returned, unless no other is met
   */
  double[] from(
      double[] start, List<Limit> limits, double heat, double effort, Set<DoubleBuffer> known) {
    RosterState state = new RosterState(coverage, shifts, targets, limits, start);
    double wage = Math.max(1e-9, Vectors.mean(coverage.costs()));
    double[] fixed =
        Vectors.of(state.excess.length, k -> k < limits.size() ? limits.get(k).price() : 0);
    double[] prices = Vectors.of(fixed.length, k -> fixed[k] > 0 ? fixed[k] : state.cost + wage);
    double[] ones = Vectors.of(fixed.length, k -> fixed[k] > 0 ? 0 : 1);
    double[] best = start;
    double bestViolation = Double.POSITIVE_INFINITY;
    double bestCost = Double.POSITIVE_INFINITY;
    int allowed = shifts.size();
    for (int step = 0; step < STEPS; step++) {
      Threads.stopIfInterrupted();
      double temperature = wage * heat * StrictMath.pow(COLD / heat, (double) step / STEPS);
      // The shifts in use are brought down to their limit over the first half.
      allowed =
          heat < HOT || 2 * step >= STEPS || mostShifts >= shifts.size()
              ? mostShifts
              : (int)
                  Math.min(
                      allowed,
                      mostShifts
                          * StrictMath.pow(
                              (double)
                                      Math.min(
                                          shifts.size(), Math.max(coverage.size(), 2 * mostShifts))
                                  / mostShifts,
                              1 - 2.0 * step / STEPS));
      close(state, allowed, prices);
      double energy = state.cost + fines(state.excess, prices);
      for (int move = 0; move < effort * moves / STEPS; move++) {
        propose(state, state.usedCount >= allowed);
        if (!state.tryMove() || state.triedCount > Math.max(allowed, state.usedCount)) {
          state.drop();
          continue;
        }
        double after = state.triedCost + fines(state.tried, prices);
        if (after > energy && after - energy > temperature * random.nextExponential()) {
          state.drop();
          continue;
        }
        state.take();
        energy = after;
        double violation = fines(state.excess, ones) + Math.max(0, state.usedCount - mostShifts);
        double cost = state.cost + fines(state.excess, fixed);
        if (violation < bestViolation - 1e-12
            || (violation <= bestViolation + 1e-12 && cost < bestCost - 1e-9 * wage)) {
          double[] plan = state.plan();
          if (!known.contains(DoubleBuffer.wrap(plan))) {
            best = plan;
            bestViolation = violation;
            bestCost = cost;
          }
        }
      }
      for (int k = 0; k < prices.length; k++) {
        // Towards the end no price falls, so that all the limits come to hold at once.
        prices[k] =
            fixed[k] > 0
                ? fixed[k]
                : Math.max(
                    wage,
                    prices[k] * (state.excess[k] > 0 ? RISE : 8 * step < 7 * STEPS ? FALL : 1));
      }
    }
    return best;
  }

  private static double fines(double[] excess, double[] prices) {
    double sum = 0;
    for (int k = 0; k < excess.length; k++) {
      sum += excess[k] > 0 ? prices[k] * excess[k] : 0;
    }
    return sum;
  }

  private void propose(RosterState state, boolean full) {
    int kind = random.nextInt(10);
    if (state.usedCount == 0 || kind == 0) {
      state.change(another(state, full), 1);
      return;
    }
    int shift = state.used(random.nextInt(state.usedCount));
    int amount = kind == 2 && full ? state.people(shift) : 1;
    state.change(shift, -amount);
    if (kind > 1) {
      state.change(amount == 1 && (full || kind == 3) ? another(state, full) : near(shift), amount);
    }
    if (kind == 7 || kind == 9) {
      shift = state.used(random.nextInt(state.usedCount));
      state.change(shift, -1);
    }
    if (kind >= 8) {
      state.change(kind == 9 && !full ? near(shift) : another(state, full), 1);
    }
  }

  private int another(RosterState state, boolean full) {
    return state.usedCount > 0 && (full || random.nextBoolean())
        ? state.used(random.nextInt(state.usedCount))
        : random.nextInt(shifts.size());
  }

  /**
   * Returns a shift whose distance in one of the orders is about as likely to be of any magnitude.
   */
  private int near(int shift) {
    int order = random.nextInt(2);
    int distance =
        1
            + random.nextInt(
                1 << random.nextInt(Integer.SIZE - Integer.numberOfLeadingZeros(shifts.size())));
    return orders[order][
        Math.floorMod(
            places[order][shift] + (random.nextBoolean() ? distance : -distance), shifts.size())];
  }

  /**
   * Empties the shifts with the fewest people, each into the one where they do best, until only so
   * many are in use.
   */
  private void close(RosterState state, int allowed, double[] prices) {
    while (state.usedCount > allowed) {
      int least =
          IntStream.range(0, state.usedCount)
              .map(state::used)
              .filter(shift -> shifts.get(shift).lower() == 0)
              .boxed()
              .min(Comparator.comparingInt(state::people))
              .orElse(-1);
      if (least < 0) {
        return;
      }
      int people = state.people(least);
      IntPredicate merge =
          into -> {
            state.drop();
            state.change(least, -people);
            state.change(into, into == least ? 0 : people);
            return state.tryMove();
          };
      // Into itself, it sends its people home, which its bounds always allow.
      int best =
          IntStream.range(0, state.usedCount)
              .map(state::used)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      into ->
                          merge.test(into)
                              ? state.triedCost + fines(state.tried, prices)
                              : Double.POSITIVE_INFINITY))
              .orElse(least);
      if (merge.test(best)) {
        state.take();
      }
    }
  }
}
