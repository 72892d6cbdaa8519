package dev.monro.api;

import dev.monro.lookup.PolicyLookup;
import dev.monro.result.Result;
import dev.monro.storage.Location;
import java.util.List;
import java.util.Optional;

/**
 * The policy that a stored result recommends, for use without Spark. One that {@code approximate}
 * fitted builds its model again, and so runs the job's code. Bad input throws {@link
 * IllegalArgumentException}.
 *
 * <pre>{@code
 * String order = StoredPolicy.open("results/lost-sales").action("(3,5,4,6)").orElseThrow();
 * }</pre>
 */
public final class StoredPolicy {
  private final PolicyLookup lookup;

  private StoredPolicy(PolicyLookup lookup) {
    this.lookup = lookup;
  }

  public static StoredPolicy open(String folder) {
    return new StoredPolicy(new PolicyLookup(Result.open(Location.of(folder)), null, List.of()));
  }

  /** Opens one scenario of a sweep, by its label. */
  public static StoredPolicy open(String folder, String scenario) {
    return new StoredPolicy(
        new PolicyLookup(Result.open(Location.of(folder)), scenario, List.of()));
  }

  /**
   * Returns a state's action; nothing if the process ends there, or a table of actions lacks the
   * state.
   */
  public Optional<String> action(String state) {
    return actions(List.of(state), 0).get(0);
  }

  /**
   * Returns the actions of many states in one pass over the result.
   *
   * @param step that of a finite horizon, from 0; other policies ignore it
   */
  public synchronized List<Optional<String>> actions(List<String> states, int step) {
    return lookup.actions(states, step).stream().map(Optional::ofNullable).toList();
  }
}
