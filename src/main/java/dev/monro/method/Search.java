package dev.monro.method;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A method at work. The experiment moves it on, and decides when to stop.
 *
 * <p>When the budget runs out, {@link Budget} throws from inside {@link #prepare} or {@link
 * #advance}; the search must then still hold the solution of its last whole iteration.
 */
public interface Search<S> {
  /** Does one iteration. */
  void advance();

  /**
   * Does some work, and returns how many iterations that ended, up to {@code most}. For methods
   * whose work does not come in iterations.
   */
  default long advance(long most) {
    advance();
    return 1;
  }

  /**
   * Returns the solution to recommend if the search stopped now. Later iterations do not change it.
   */
  S solution();

  /**
   * Samples at the current solution for the next iteration, so that a checkpoint can record what
   * was found.
   */
  default void prepare() {}

  /** Returns the method's own latest estimate of the objective, or NaN. */
  default double estimate() {
    return Double.NaN;
  }

  /** Returns the gradient that {@link #prepare} found, if the method has one. */
  default Optional<GradientEstimate> gradient() {
    return Optional.empty();
  }

  /** Returns whether more iterations would change nothing. */
  default boolean isFinished() {
    return false;
  }

  /** Returns what the user should know about where the search stopped. */
  default List<Finding> findings() {
    return List.of();
  }

  /**
   * Returns whether the search has finished without reaching what it promises; its findings then
   * say why.
   */
  default boolean fellShort() {
    return false;
  }

  /**
   * Returns whether its solution is only the nearest to meeting the constraints; its findings then
   * say why.
   */
  default boolean isInfeasible() {
    return false;
  }

  /** Returns the positions of the constraints that hold its solution back. */
  default Set<Integer> bindingConstraints() {
    return Set.of();
  }

  /** Draws what it has learned about the problem. */
  default void illustrate(FigureSink figures) {}

  /** Returns this search with its solutions in another form. */
  default <T> Search<T> map(Function<S, T> form) {
    Search<S> inner = this;
    return new Search<>() {
      @Override
      public void advance() {
        inner.advance();
      }

      @Override
      public T solution() {
        return form.apply(inner.solution());
      }

      @Override
      public void prepare() {
        inner.prepare();
      }

      @Override
      public double estimate() {
        return inner.estimate();
      }

      @Override
      public Optional<GradientEstimate> gradient() {
        return inner.gradient();
      }

      @Override
      public boolean isFinished() {
        return inner.isFinished();
      }

      @Override
      public List<Finding> findings() {
        return inner.findings();
      }

      @Override
      public boolean fellShort() {
        return inner.fellShort();
      }
    };
  }
}
