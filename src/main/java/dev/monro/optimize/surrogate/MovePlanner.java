package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * Combines moves of single parameters, taking their effects to add up. The best combination is
 * sought by local search from several starts.
 */
final class MovePlanner {
  /** A parameter's new value, and what that adds to the cost and to each constraint's excess. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Move(int position, double value, double[] effect) {}

  /**
   * How good a point is: first by how far it is from meeting the constraints, and then by its cost.
   */
  record Merit(double violation, double cost) implements Comparable<Merit> {
    static final Merit WORST = new Merit(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    @Override
    public int compareTo(Merit other) {
      return violation != other.violation
          ? Double.compare(violation, other.violation)
          : Double.compare(cost, other.cost);
    }
  }

  private final double[] centre;
  private final double[] level;
  private final List<Move> moves = new ArrayList<>();
  private final BiFunction<double[], double[], Merit> merit;

  /** Takes the responses at the centre, and the merit of a point with some predicted responses. */
  MovePlanner(
      double[] centre,
      double[] level,
      List<Move> measured,
      BiFunction<double[], double[], Merit> merit) {
    this.centre = centre;
    this.level = level;
    this.merit = merit;
    moves.addAll(measured);
    measured.stream()
        .map(Move::position)
        .distinct()
        .forEach(
            position -> moves.add(new Move(position, centre[position], new double[level.length])));
  }

  double[] best(RandomStream random) {
    Map<Integer, Move> best = improved(Map.of());
    for (int start = 0; start < Tuning.BATCH && !moves.isEmpty(); start++) {
      Map<Integer, Move> drawn = new TreeMap<>();
      random
          .ints(centre.length, 0, moves.size())
          .mapToObj(moves::get)
          .forEach(move -> drawn.put(move.position(), move));
      Map<Integer, Move> found = improved(drawn);
      best = meritOf(found).compareTo(meritOf(best)) < 0 ? found : best;
    }
    return pointOf(best);
  }

  /** Changes one move, or failing that two, for as long as that helps. */
  private Map<Integer, Move> improved(Map<Integer, Move> first) {
    Map<Integer, Move> plan = first;
    Merit least = meritOf(plan);
    for (int changes = 1; changes <= (moves.size() > Tuning.CANDIDATES / 2 ? 1 : 2); changes++) {
      Map<Integer, Move> from = plan;
      for (int i = 0; i < moves.size(); i++) {
        for (int k = changes == 1 ? i : 0; k <= i; k++) {
          Map<Integer, Move> other = new TreeMap<>(from);
          other.put(moves.get(i).position(), moves.get(i));
          other.put(moves.get(k).position(), moves.get(k));
          Merit own = meritOf(other);
          if (own.compareTo(least) < 0) {
            least = own;
            plan = other;
          }
        }
      }
      changes = plan.equals(from) ? changes : 0;
    }
    return plan;
  }

  private double[] pointOf(Map<Integer, Move> plan) {
    double[] point = centre.clone();
    plan.values().forEach(move -> point[move.position()] = move.value());
    return point;
  }

  private Merit meritOf(Map<Integer, Move> plan) {
    double[] responses = level.clone();
    plan.values().forEach(move -> Vectors.add(responses, 1, move.effect()));
    return merit.apply(pointOf(plan), responses);
  }
}
