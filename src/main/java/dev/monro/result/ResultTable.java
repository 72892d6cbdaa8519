package dev.monro.result;

import dev.monro.storage.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The tables of a result. A column may be added at the end of a table; none is ever renamed or
 * removed.
 */
public enum ResultTable {
  FINALS(
      Scope.REPLICATION,
      "status:text score score_se gap iterations:long budget:long seconds message:text value_error"
          + " mean_reward variance score_low score_high improvement improvement_low"
          + " improvement_high checkpoint_score"),
  TRACE(Scope.REPLICATION, "iteration:long budget:long estimate score score_se gap value_error"),
  PARAMETERS(Scope.REPLICATION, "position:int name:text value label:text"),
  GRADIENTS(Scope.REPLICATION, "iteration:long position:int mean std_error"),
  GAINS(Scope.REPLICATION, "name:text value"),
  POLICY(
      Scope.REPLICATION,
      "state:text action:text probability time:int value next_best:text next_best_value"),
  LEARNED_POLICY(Scope.REPLICATION, "state:text action:text probability"),
  POLICY_TRACE(Scope.REPLICATION, "iteration:long state:text action:text probability"),
  STATE_VALUES(Scope.REPLICATION, "state:text value exact_value optimal_value time:int x"),
  COEFFICIENTS(Scope.REPLICATION, "time:int position:int feature:text value"),
  OBSERVATIONS(
      Scope.REPLICATION,
      "observation:long purpose:text seed:long status:text value point:text outputs:text"
          + " message:text log:text stage:int budget:long",
      2),
  OUTPUTS(
      Scope.REPLICATION, "name:text mean ci_low ci_high start_mean start_ci_low start_ci_high", 2),
  CONSTRAINTS(Scope.REPLICATION, "constraint:text mean ci_low ci_high limit state:text", 2),
  DAYS(
      Scope.REPLICATION,
      "position:int day:text block:int arrivals cost on_time start_cost start_on_time",
      3),
  ACTION_VALUES(Scope.REPLICATION, "state:text action:text value observations:long", 3),
  CANDIDATES(
      Scope.REPLICATION,
      "candidate:int point:text state:text observations:long failures:long mean ci_low ci_high"
          + " stage:int distance distance_low distance_high",
      3),
  RECOMMENDED(
      Scope.BEST,
      "score score_se start_score selection_score score_low score_high improvement improvement_low"
          + " improvement_high"),
  PROFILE(Scope.BEST, "figure:text series:text position:int label:text x value"),
  PERCENTILES(
      Scope.METHOD,
      "iteration:long n:long mean std_error p10 p20 p30 p40 p50 p60 p70 p80 p90 budget"),
  SUMMARY(
      Scope.METHOD,
      "n:long mean ci_low ci_high median failed:long median_gap versus:text difference"
          + " difference_low difference_high"),
  COMPARISONS(Scope.METHOD, "versus:text n:long difference difference_low difference_high"),
  SCENARIOS(Scope.SCENARIO, "key:text value:text number", 2),
  FINDINGS(Scope.REPLICATION, "kind:text message:text", 4),
  HOURS(Scope.REPLICATION, "hour:int calls service_level ci_low ci_high start_service_level", 4),
  POINTS(
      Scope.REPLICATION,
      "list:text point:int role:text name:text value label:text ci_low ci_high",
      4),
  FRONT(Scope.PIVOTED, "point:int", 4),
  NEIGHBOURS(Scope.PIVOTED, "point:int", 4),
  DECISIONS(
      Scope.KEY,
      "score score_low score_high improvement improvement_low improvement_high status:text"
          + " message:text cross_fitted_improvement seed:long scenario:text",
      4);

  /** Whose rows a table holds. */
  public enum Scope {
    /** Those of every replication. */
    REPLICATION,
    /** Those of each method's best replication. */
    BEST,
    /** Aggregates over a method's replications. */
    METHOD,
    /** What holds for all the methods of a scenario. */
    SCENARIO,
    /**
     * A list in {@link #POINTS}, with further columns that are named as the job's parameters and
     * outputs.
     */
    PIVOTED,
    /**
     * A row for each key of a {@code for-each}, which begins with the key's columns and the
     * parameters.
     */
    KEY;

    /** Returns whether the job decides what further columns there are. */
    public boolean isOpen() {
      return this == PIVOTED || this == KEY;
    }

    /** Returns whether replications write the rows. */
    boolean isJournaled() {
      return this == REPLICATION || this == BEST;
    }
  }

  private final Scope scope;
  private final String own;

  private final int firstFormat;

  ResultTable(Scope scope, String own) {
    this(scope, own, 1);
  }

  ResultTable(Scope scope, String own, int firstFormat) {
    this.scope = scope;
    this.own = own;
    this.firstFormat = firstFormat;
  }

  /** Returns whether results of a format version have the table. */
  boolean isIn(int format) {
    return format >= firstFormat;
  }

  public Scope scope() {
    return scope;
  }

  /** Returns the name of the table's folder and view. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static List<String> labels() {
    return Arrays.stream(values()).map(ResultTable::label).toList();
  }

  /** Returns the columns after scenario, method and replication. */
  List<Column> ownColumns() {
    return parse(own);
  }

  public List<Column> columns() {
    return parse(
        switch (scope) {
              case KEY -> "";
              case SCENARIO -> "scenario:text ";
              case METHOD -> "scenario:text method:text ";
              case REPLICATION, BEST, PIVOTED -> "scenario:text method:text replication:int ";
            }
            + own);
  }

  private static List<Column> parse(String columns) {
    return Arrays.stream(columns.split(" ", -1))
        .map(column -> column.split(":", -1))
        .map(
            parts ->
                new Column(
                    parts[0],
                    parts.length == 1
                        ? Column.Type.DOUBLE
                        : Column.Type.valueOf(parts[1].toUpperCase(Locale.ROOT))))
        .toList();
  }
}
