package dev.monro.input.transitions;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputTable;
import dev.monro.input.TableRow;
import dev.monro.input.format.TableSource;
import dev.monro.model.Goal;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where a transition table has its columns; -1 for one that it lacks.
 *
 * @param mayBeClock whether the durations come from a log's column that is only named time
 */
record TransitionColumns(
    int state,
    int action,
    int next,
    int reward,
    int probability,
    int count,
    int duration,
    int done,
    int truncated,
    int episode,
    int step,
    boolean mayBeClock,
    Goal goal,
    boolean longRun)
    implements Serializable {
  /** Names that suggest a meaning which would be lost, as {@link TableSource#fold} writes them. */
  private static final Pattern WEIGHTS =
      Pattern.compile(
          "n|num|pij|pnext|pct|percent.*|share|visits|times|total|n(obs|rows|transitions).*|countof.*|porb.*|.*counts?|.*(prob|chance|likelihood|weight|freq).*");

  private static final Pattern MEANINGS =
      Pattern.compile(
          "gamma|discount(factor)?|dt|(is)?(end|ended|final|last|finished|over|churned|dead|died)|(game|episode)(over|end|ended)|.*(done|terminat|terminal|truncat|absorbing|duration|sojourn).*|(is)?(in)?(feasible|allowed|available|offered|valid|legal)");

  static TransitionColumns of(
      InputTable table, ColumnNames names, boolean longRun, Consumer<String> notes) {
    Set<Integer> taken = new HashSet<>();
    requireNonNullElse(names.ignore(), List.<String>of())
        .forEach(name -> taken.add(table.column(name, "Mend problem.columns.ignore.")));
    Map<ColumnRole, Integer> found = locate(table, names, taken);
    ToIntFunction<ColumnRole> at = role -> found.getOrDefault(role, -1);
    boolean observed = !found.containsKey(ColumnRole.PROBABILITY);
    boolean episodes = observed && found.containsKey(ColumnRole.EPISODE);
    boolean flags = found.containsKey(ColumnRole.DONE) || found.containsKey(ColumnRole.TRUNCATED);
    boolean others =
        IntStream.range(0, table.header().size())
            .anyMatch(column -> !taken.contains(column) && !table.header().get(column).isEmpty());
    // Where nothing marks episodes, a column of unknown meaning may well be the next state.
    boolean stepwise =
        observed
            && !found.containsKey(ColumnRole.NEXT_STATE)
            && (episodes || (!found.containsKey(ColumnRole.COUNT) && (flags || !others)));
    Goal goal = found.containsKey(ColumnRole.COST) ? Goal.MINIMIZE : Goal.MAXIMIZE;
    ColumnRole payment = goal == Goal.MINIMIZE ? ColumnRole.COST : ColumnRole.REWARD;
    for (ColumnRole role :
        List.of(ColumnRole.STATE, ColumnRole.ACTION, ColumnRole.NEXT_STATE, payment)) {
      if (!found.containsKey(role) && !(stepwise && role == ColumnRole.NEXT_STATE)) {
        throw table.headerError(
            "no column is named "
                + Wording.quote(role.usualNames().get(0))
                + "; the header has "
                + Wording.some(table.header(), 12)
                + ". A table needs state, action, reward or cost, and next_state or episode. If it"
                + " has another name, set problem.columns."
                + Wording.key(role)
                + (role == ColumnRole.NEXT_STATE
                    ? " or problem.columns.episode."
                        + (observed
                            ? " If the log is one long run, name its other columns in"
                                + " problem.columns.ignore."
                            : "")
                    : "."));
      }
    }
    if (longRun && found.containsKey(ColumnRole.DONE)) {
      throw table.headerError(
          "column "
              + Wording.quote(table.header().get(at.applyAsInt(ColumnRole.DONE)))
              + " says that the process ends, so it has no long run. Use criterion = discounted, or"
              + " name the column in problem.columns.ignore.");
    }
    int duration = at.applyAsInt(ColumnRole.DURATION);
    TransitionColumns columns =
        new TransitionColumns(
            at.applyAsInt(ColumnRole.STATE),
            at.applyAsInt(ColumnRole.ACTION),
            at.applyAsInt(ColumnRole.NEXT_STATE),
            at.applyAsInt(payment),
            at.applyAsInt(ColumnRole.PROBABILITY),
            observed ? at.applyAsInt(ColumnRole.COUNT) : -1,
            duration,
            at.applyAsInt(ColumnRole.DONE),
            at.applyAsInt(ColumnRole.TRUNCATED),
            observed ? at.applyAsInt(ColumnRole.EPISODE) : -1,
            stepwise || episodes ? at.applyAsInt(ColumnRole.STEP) : -1,
            observed && names.duration() == null && duration >= 0 && duration == table.find("time"),
            goal,
            longRun);
    columns.checkTheRest(table, taken, notes);
    if (observed) {
      notes.accept(
          "The table has no probability column, so it is taken for a log of observed transitions.");
    }
    table.select(columns.used());
    return columns;
  }

  /**
   * Gives each role the column that the job names, or else the first of its usual names that no
   * other role has taken.
   */
  private static Map<ColumnRole, Integer> locate(
      InputTable table, ColumnNames names, Set<Integer> taken) {
    Map<ColumnRole, Integer> found = new EnumMap<>(ColumnRole.class);
    for (ColumnRole role : ColumnRole.values()) {
      String given = names.given(role);
      if (given != null) {
        found.put(role, table.column(given, "Mend problem.columns." + Wording.key(role) + "."));
        if (!taken.add(found.get(role))) {
          throw BadInputException.about(
              "columns", "names " + Wording.quote(given) + " twice. Give each column one meaning.");
        }
      }
    }
    boolean paymentIsGiven = names.reward() != null || names.cost() != null;
    for (ColumnRole role : ColumnRole.values()) {
      if (!found.containsKey(role)
          && !(paymentIsGiven && (role == ColumnRole.REWARD || role == ColumnRole.COST))) {
        role.usualNames().stream()
            .map(table::find)
            .filter(column -> column >= 0 && !taken.contains(column))
            .findFirst()
            .ifPresent(
                column -> {
                  found.put(role, column);
                  taken.add(column);
                });
      }
    }
    if (found.containsKey(ColumnRole.REWARD) && found.containsKey(ColumnRole.COST)) {
      throw table.headerError(
          "there is a reward column and a cost column. Keep one, or name it in problem.columns.");
    }
    // Beside terminated, done adds only that the episode was truncated.
    if (found.containsKey(ColumnRole.DONE)) {
      taken.add(table.find("done"));
    }
    return found;
  }

  private void checkTheRest(InputTable table, Set<Integer> taken, Consumer<String> notes) {
    List<String> unused = new ArrayList<>();
    for (int column = 0; column < table.header().size(); column++) {
      String name = table.header().get(column);
      String folded = TableSource.fold(name);
      int own = column;
      if (!taken.contains(column)
          && (MEANINGS.matcher(folded).matches()
              || (observed()
                  && WEIGHTS.matcher(folded).matches()
                  && !folded.endsWith("account")))) {
        throw table.headerError(
            "column "
                + Wording.quote(name)
                + " looks as if it changes what a row means, and would be ignored. Name it in"
                + " problem.columns as the probability, count, duration, done or truncated that it"
                + " is, or set problem.columns.ignore = ["
                + Wording.quote(name)
                + "].");
      }
      if (!name.isEmpty() && used().noneMatch(used -> used == own)) {
        unused.add(name);
      }
    }
    if (!unused.isEmpty()) {
      notes.accept("The table's other columns are not used: " + Wording.some(unused, 10) + ".");
    }
  }

  private IntStream used() {
    return IntStream.of(
        state, action, next, reward, probability, count, duration, done, truncated, episode, step);
  }

  boolean observed() {
    return probability < 0;
  }

  boolean timed() {
    return duration >= 0;
  }

  /** Returns the same columns, where the time only puts the rows in order. */
  TransitionColumns withClock() {
    return new TransitionColumns(
        state,
        action,
        next,
        reward,
        probability,
        count,
        -1,
        done,
        truncated,
        episode,
        step >= 0 ? step : duration,
        false,
        goal,
        longRun);
  }

  /**
   * Returns whether a row's reward is minus infinity, or its cost infinite, which marks an action
   * that is not offered.
   */
  boolean forbids(TableRow row) {
    return row.infinity(reward) == goal.costSign() * Double.POSITIVE_INFINITY;
  }

  /** Returns whether the process ends with a row. A done that a truncation explains is no end. */
  boolean ends(TableRow row) {
    return done >= 0
        && row.flag(done)
        && !(isTruncated(row) && TableSource.fold(row.name(done)).contains("done"));
  }

  /** Returns whether a flag makes a row the last of its episode. */
  boolean stops(TableRow row) {
    return (done >= 0 && row.flag(done)) || isTruncated(row);
  }

  boolean isTruncated(TableRow row) {
    return truncated >= 0 && row.flag(truncated);
  }

  /** Returns whether a row's step is a time without a date. */
  boolean hasTimeOfDay(TableRow row) {
    int colon = step < 0 ? -1 : row.text(step).indexOf(':');
    return colon >= 0 && colon <= 2;
  }

  double time(TableRow row) {
    double time = timed() ? row.nonNegative(duration) : 1;
    if (longRun && time == 0 && !observed()) {
      throw row.error(
          duration, "is 0, but a long-run criterion divides by time. Write a time above 0.");
    }
    return time;
  }

  /** Returns a row's probability, or how often it was observed. */
  double weight(TableRow row) {
    if (observed()) {
      return count < 0 ? 1 : row.nonNegative(count);
    }
    double weight = row.nonNegative(probability);
    if (weight > 1 + 1e-6) {
      throw row.error(
          probability,
          "is " + row.text(probability) + ", above 1. Write a share such as 0.25, or 25%.");
    }
    return weight;
  }
}
