package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.SearchSpace;
import dev.monro.optimize.SimulationProblem;
import java.nio.DoubleBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a step up and a step down of each parameter does, and each other choice. An effect is
 * remembered when other parameters move, until more seeds are wanted.
 */
final class Moves {
  /** The most steps that one parameter gives or takes in an exchange. */
  private static final int MOST_STEPS = 4;

  private final SearchSpace space;
  private final Box box;
  private final Ledger ledger;
  private final SimulationProblem problem;
  private final Map<Key, Measured> measured = new HashMap<>();

  /** Each numeric parameter's step, as a share of the box; but never less than its own. */
  private double stride;

  private record Key(int position, double from, double to) {
    double[] end(double[] centre) {
      return Vectors.with(centre, position, to);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Measured(double[] effect, int seeds) {}

  Moves(SearchSpace space, Box box, Ledger ledger, double stride) {
    this.space = space;
    this.box = box;
    this.ledger = ledger;
    this.problem = space.problem();
    this.stride = stride;
  }

  /** Halves the steps, and returns whether any count's was longer than its own. */
  boolean shorten() {
    double before = stride;
    stride /= 2;
    return IntStream.range(0, space.size())
        .anyMatch(i -> space.grain(i, 0) > 0 && before * box.range(i) > 1.5 * space.grain(i, 0));
  }

  private List<Key> keys(double[] centre) {
    return IntStream.range(0, centre.length)
        .boxed()
        .flatMap(
            position ->
                values(centre, position)
                    .filter(value -> value != centre[position])
                    .mapToObj(value -> new Key(position, centre[position], value)))
        .toList();
  }

  private DoubleStream values(double[] centre, int position) {
    Parameter own = problem.parameters().get(position);
    int i =
        IntStream.range(0, space.size())
            .filter(k -> space.position(k) == position)
            .findFirst()
            .orElse(-1);
    return i < 0
        ? IntStream.range(0, own.choices().size()).asDoubleStream()
        : DoubleStream.of(-1, 1)
            .map(
                sign ->
                    own.nearest(
                        centre[position]
                            + sign
                                * Math.max(
                                    own.step(),
                                    Math.abs(
                                        space.value(
                                                i,
                                                space.coordinates(centre)[i]
                                                    + sign * stride * box.range(i))
                                            - centre[position]))));
  }

  /**
   * Measures the moves from a centre that have had fewer seeds, unless that takes more than so many
   * readings. Returns whether it did.
   */
  boolean measure(Ledger.Entry centre, int seeds, long readings) {
    Map<Key, double[]> stale = new LinkedHashMap<>();
    keys(centre.point).stream()
        .filter(
            key ->
                Optional.ofNullable(measured.get(key)).map(own -> own.seeds() < seeds).orElse(true))
        .forEach(key -> base(centre.point, key).ifPresent(base -> stale.put(key, base)));
    List<double[]> points =
        stale.entrySet().stream()
            .flatMap(own -> Stream.of(own.getValue(), own.getKey().end(own.getValue())))
            .filter(point -> point != centre.point)
            .map(DoubleBuffer::wrap)
            .distinct()
            .map(DoubleBuffer::array)
            .toList();
    if (ledger.price(points, seeds) > readings && !measured.isEmpty()) {
      return false;
    }
    ledger.observe(points, seeds);
    stale.forEach(this::remember);
    return true;
  }

  /** Keeps a move's effect and that of its reverse, if the budget reached both of its ends. */
  private void remember(Key key, double[] base) {
    Ledger.Entry from = ledger.find(base).orElse(null);
    Ledger.Entry end = ledger.find(key.end(base)).orElse(null);
    if (from == null || end == null) {
      return;
    }
    double[] effect =
        Vectors.of(1 + problem.constraints().onMeans().size(), k -> end.over(from, k).mean());
    int count = Math.min(end.count(), from.count());
    measured.put(key, new Measured(effect, count));
    measured.put(
        new Key(key.position(), key.to(), key.from()),
        new Measured(Vectors.times(-1, effect), count));
  }

  /**
   * Returns where to measure a move: at the centre, or if a constraint on parameters bars it there,
   * where another parameter has made room.
   */
  private Optional<double[]> base(double[] centre, Key key) {
    return Stream.concat(
            Stream.of(centre),
            IntStream.rangeClosed(1, MOST_STEPS)
                .boxed()
                .flatMap(
                    times ->
                        keys(centre).stream()
                            .filter(other -> other.position() != key.position())
                            .map(
                                other ->
                                    Vectors.with(
                                        centre,
                                        other.position(),
                                        problem
                                            .parameters()
                                            .get(other.position())
                                            .nearest(
                                                other.from()
                                                    + times * (other.to() - other.from()))))))
        .filter(
            base -> problem.constraints().allow(base) && problem.constraints().allow(key.end(base)))
        .findFirst();
  }

  /** Returns the moves from a centre whose effects are known. */
  List<MovePlanner.Move> from(double[] centre, Prospects prospects) {
    List<MovePlanner.Move> known =
        keys(centre).stream()
            .flatMap(
                key ->
                    Stream.ofNullable(measured.get(key))
                        .filter(own -> Vectors.allFinite(own.effect()))
                        .map(
                            own ->
                                new MovePlanner.Move(
                                    key.position(),
                                    key.to(),
                                    Vectors.of(
                                        own.effect().length,
                                        k -> prospects.scaled(own.effect()[k], k, own.seeds())))))
            .toList();
    return Stream.concat(
            known.stream(),
            known.stream()
                .flatMap(move -> extended(centre, move, known))
                .filter(
                    move ->
                        known.stream()
                            .noneMatch(
                                old ->
                                    old.position() == move.position()
                                        && old.value() == move.value())))
        .toList();
  }

  /**
   * Under constraints on parameters, an exchange may need several steps of one. Their effect
   * follows the parabola through the steps either way.
   */
  private Stream<MovePlanner.Move> extended(
      double[] centre, MovePlanner.Move move, List<MovePlanner.Move> known) {
    Parameter own = problem.parameters().get(move.position());
    double step = move.value() - centre[move.position()];
    double[] bend =
        known.stream()
            .filter(
                back ->
                    back.position() == move.position()
                        && back.value() == centre[move.position()] - step)
            .map(back -> Vectors.along(move.effect(), 1, back.effect()))
            .findFirst()
            .orElse(new double[move.effect().length]);
    return IntStream.rangeClosed(
            2, own.isChoice() || problem.constraints().onParameters().isEmpty() ? 0 : MOST_STEPS)
        .mapToObj(
            times ->
                new MovePlanner.Move(
                    move.position(),
                    centre[move.position()] + times * step,
                    Vectors.along(
                        Vectors.times(times, move.effect()), times * (times - 1) / 2.0, bend)))
        .filter(far -> far.value() == own.nearest(far.value()));
  }
}
