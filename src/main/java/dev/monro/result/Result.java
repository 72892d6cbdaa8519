package dev.monro.result;

import dev.monro.method.Finding;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A whole result, for reading.
 *
 * @param held its tables, if they are not in the folder
 */
public record Result(Location folder, Manifest manifest, Tables.@Nullable Held held) {
  /** The selection cost by which an answer that breaks a constraint ranks behind all others. */
  public static final double INFEASIBLE_COST = 1e300;

  /** The folder of a run that is not whole, and within it that of the claims on the result. */
  static final String WORK = "_work";

  static final String LEASES = "monro-leases";

  static boolean isAtWorkIn(Location folder) {
    return folder.resolve(WORK).resolve(LEASES).exists()
        || Manifest.in(folder.resolve(WORK)) != null;
  }

  /** Opens a result folder, and refuses one that is unfinished. */
  public static Result open(Location folder) {
    Manifest manifest = Manifest.in(folder);
    if (manifest != null && manifest.whole()) {
      return new Result(folder, manifest, null);
    }
    if (manifest != null || isAtWorkIn(folder)) {
      throw new BadInputException(
          folder
              + " holds an unfinished run. If it has stopped, repeat its command with --resume.");
    }
    throw new BadInputException(
        Wording.printable(folder.toString())
            + (folder.exists()
                ? " is not a Monro result: it has no run.json of Monro's."
                : " does not exist.")
            + " Name the folder that a run wrote.");
  }

  /** Returns whether the result has a table. One that is newer than the result reads as empty. */
  public boolean has(ResultTable table) {
    return table.isIn(manifest.formatVersion());
  }

  /** Returns a table's folder, which must have its data. */
  public Location location(ResultTable table) {
    Location place = folder.resolve(table.label());
    if (place.list().stream().allMatch(entry -> entry.name().matches("[._].*"))) {
      throw new BadInputException(
          place
              + " is missing or empty, so the result is not whole. Restore it, or run the job again"
              + " with --overwrite.");
    }
    return place;
  }

  /** Streams a table's rows, which are in the order of the plan and then of the replications. */
  public void forEach(ResultTable table, Consumer<ResultRow> action) {
    readWhile(
        table,
        row -> {
          action.accept(row);
          return true;
        });
  }

  /** Streams a table's rows until the action returns false. */
  public void readWhile(ResultTable table, Predicate<ResultRow> action) {
    if (held != null) {
      AtomicBoolean wanted = new AtomicBoolean(true);
      held.forEach(table, row -> wanted.set(wanted.get() && action.test(row)));
    } else if (has(table)) {
      ResultTableReader.forEach(location(table), table, action);
    }
  }

  /** Streams the findings, each with a row that names its replication. */
  public void forEachFinding(BiConsumer<ResultRow, Finding> action) {
    if (has(ResultTable.FINDINGS)) {
      forEach(
          ResultTable.FINDINGS,
          row ->
              action.accept(
                  row,
                  Finding.Kind.valueOf(row.text("kind").toUpperCase(Locale.ROOT))
                      .saying(row.text("message"))));
    } else {
      forEach(
          ResultTable.FINALS,
          row -> EarlierFormats.findings(row).forEach(finding -> action.accept(row, finding)));
    }
  }

  /** Returns the best replication of each method that has one. */
  public List<ResultRow> recommended() {
    return rows(ResultTable.RECOMMENDED).stream().map(EarlierFormats::withInterval).toList();
  }

  /** Returns the rows of a small table. */
  public List<ResultRow> rows(ResultTable table) {
    List<ResultRow> rows = new ArrayList<>();
    forEach(table, rows::add);
    return rows;
  }

  /** Returns, for each scenario, the method with the best mean score; of equals, the first. */
  public List<Manifest.Line> winners() {
    List<ResultRow> summary = rows(ResultTable.SUMMARY);
    List<Manifest.Line> plan = manifest.plan();
    Set<List<String>> infeasible =
        rows(ResultTable.RECOMMENDED).stream()
            .filter(row -> Math.abs(row.number("selection_score")) == INFEASIBLE_COST)
            .map(row -> List.of(row.text("scenario"), row.text("method")))
            .collect(Collectors.toSet());
    Comparator<Integer> byCost =
        Comparator.comparingDouble(
            i ->
                infeasible.contains(List.of(plan.get(i).scenario(), plan.get(i).method()))
                    ? Double.MAX_VALUE
                    : plan.get(i).goal().costSign() * summary.get(i).number("mean"));
    return IntStream.range(0, plan.size())
        .boxed()
        .collect(
            Collectors.toMap(
                i -> plan.get(i).scenario(),
                i -> i,
                BinaryOperator.minBy(byCost),
                LinkedHashMap::new))
        .values()
        .stream()
        .map(plan::get)
        .toList();
  }
}
