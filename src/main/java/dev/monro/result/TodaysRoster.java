package dev.monro.result;

import dev.monro.method.FigureSink;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Whether the advice is to keep today's roster, and not the plan that was found. */
public final class TodaysRoster {
  private TodaysRoster() {}

  /**
   * Returns the people on today's shifts, if no saving over them was shown.
   *
   * @param unfit whether the plan or today's roster breaks a constraint
   */
  public static Optional<Map<String, Double>> kept(
      List<ResultRow> profile, ResultRow recommended, boolean unfit) {
    List<ResultRow> shifts =
        profile.stream().filter(row -> row.text("figure").startsWith(FigureSink.ROSTER)).toList();
    return unfit
            || recommended.number("improvement_low") > 0
            || profile.stream()
                .noneMatch(
                    row ->
                        row.text("figure").equals(FigureSink.ANSWER)
                            && row.text("series").equals(FigureSink.CURRENT))
        ? Optional.empty()
        : Optional.of(
            shifts.stream()
                .collect(
                    Collectors.toMap(
                        row -> row.text("series"), row -> row.number("x"), (a, b) -> a)));
  }
}
