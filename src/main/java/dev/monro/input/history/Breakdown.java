package dev.monro.input.history;

import static java.util.Objects.requireNonNull;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A history's rows, sorted by their labels: the queues or sites that are pooled, and the totals
 * that are left out. A column that says "All" in every row marks no total, which only the whole
 * table shows. So rows are tallied apart by the columns in which they say so, and segments merge.
 *
 * @param <A> what is tallied of the rows
 */
final class Breakdown<A> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_VALUES = 50;
  private static final String SITE =
      "(store|site|branch|location|shop|office|region|cent(er|re)|clinic|restaurant|outlet|city)"
          + "(id|name|no|number|code)?";
  private static final String QUEUE =
      "(queue|skill|split|team|campaign|channel|direction|language|department|(call)?type|vdn|csq)"
          + "(group)?(id|name|no|number|code)?";
  static final String SPLIT = SITE + "|" + QUEUE;
  private static final String NO_SPLIT =
      ".*(outcome|status|result|disposition|abandon|answered|agent|server|day|month|week|zone).*";

  private final int[] columns;
  private final boolean summed;
  private final Map<Long, Group<A>> groups = new TreeMap<>();
  private final Map<String, Boolean> totals = new HashMap<>();
  private final Set<String> labels = new TreeSet<>();
  private long untimed;

  /** The rows that say "total" in the same columns, and the arrivals of each value of a column. */
  private static final class Group<A> implements Serializable {
    private static final long serialVersionUID = 1;
    final A tally;
    final List<Map<String, double[]>> values = new ArrayList<>();
    long rows;
    double arrivals;

    Group(A tally, int columns) {
      this.tally = tally;
      IntStream.range(0, columns).forEach(column -> values.add(new HashMap<>()));
    }

    void add(int column, String value, double count) {
      if (values.get(column).size() <= MOST_VALUES) {
        values.get(column).computeIfAbsent(value, fresh -> new double[1])[0] += count;
      }
    }
  }

  /** Takes the columns of labels, and whether rows have counts, so that one may sum up others. */
  Breakdown(int[] columns, boolean summed) {
    this.columns = columns;
    this.summed = summed;
  }

  /** Returns those of some columns that may name a queue or a site, or mark a total. */
  static int[] columns(TablePreview preview, IntPredicate among, boolean summed) {
    return IntStream.range(0, preview.header().size())
        .filter(among)
        .filter(
            column ->
                preview.isNamed(column, SPLIT)
                    || (summed && preview.cells(column).anyMatch(Totals::isLabel))
                    || (!preview.mostly(column, cell -> cell.matches("[^\\p{L}]*|.*\\d:\\d.*"))
                        && (summed
                            || (!preview.isNamed(column, NO_SPLIT)
                                && preview.cells(column).distinct().count() <= MOST_VALUES / 2))))
        .limit(Long.SIZE)
        .toArray();
  }

  /** Returns the tally to which a row belongs. */
  A tallyOf(TableRow row, double arrivals, Supplier<A> fresh) {
    long marks = 0;
    for (int k = 0; summed && k < columns.length; k++) {
      if (totals.size() > 100 * MOST_VALUES) {
        totals.clear();
      }
      if (totals.computeIfAbsent(row.text(columns[k]), Totals::isSum)) {
        marks |= 1L << k;
        keep(row.text(columns[k]));
      }
    }
    Group<A> group = groups.computeIfAbsent(marks, own -> new Group<>(fresh.get(), columns.length));
    group.rows++;
    group.arrivals += arrivals;
    for (int k = 0; k < columns.length; k++) {
      group.add(k, row.text(columns[k]), arrivals);
    }
    return group.tally;
  }

  /** Leaves out a row that has no time, if a label or one of some other cells calls it a total. */
  boolean leavesOut(TableRow row, IntStream others) {
    Optional<String> label =
        IntStream.concat(others, Arrays.stream(columns))
            .filter(column -> column >= 0)
            .mapToObj(row::text)
            .filter(Totals::isLabel)
            .findFirst();
    label.ifPresent(this::keep);
    untimed += label.isPresent() ? 1 : 0;
    return label.isPresent();
  }

  private void keep(String label) {
    if (labels.size() < MOST_VALUES) {
      labels.add(label);
    }
  }

  Breakdown<A> merge(Breakdown<A> other, BiConsumer<A, A> adding) {
    other.groups.forEach(
        (marks, theirs) -> {
          Group<A> own = groups.putIfAbsent(marks, theirs);
          if (own != null) {
            adding.accept(own.tally, theirs.tally);
            own.rows += theirs.rows;
            own.arrivals += theirs.arrivals;
            for (int k = 0; k < columns.length; k++) {
              for (Map.Entry<String, double[]> value : theirs.values.get(k).entrySet()) {
                own.add(k, value.getKey(), value.getValue()[0]);
              }
            }
          }
        });
    labels.addAll(other.labels);
    untimed += other.untimed;
    return this;
  }

  /** Returns the tally of the rows that are no totals, and says what was pooled and left out. */
  A details(InputTable table, TablePreview preview, Consumer<String> notes) {
    Group<A> kept = groups.get(groups.keySet().stream().reduce(-1L, (a, b) -> a & b));
    if (kept == null) {
      throw table.headerError(
          "every row looks like a total: " + quoted(labels) + ". Keep only one kind of row.");
    }
    kept.values.forEach(values -> labels.removeAll(values.keySet()));
    List<Group<A>> others = groups.values().stream().filter(group -> group != kept).toList();
    for (Group<A> group : others) {
      List<String> own =
          group.values.stream()
              .flatMap(values -> values.keySet().stream())
              .filter(labels::contains)
              .sorted()
              .toList();
      double times = group.arrivals / kept.arrivals;
      if (!own.stream().allMatch(Totals::isPlain)
          && (times < 0.5 || Math.abs(times - Math.rint(times)) > 0.01)) {
        throw table.headerError(
            "the rows marked "
                + quoted(own)
                + " look like totals, but are not the sum of the other rows. Delete them if they"
                + " are totals, and rename them if they are a queue's.");
      }
    }
    long left = untimed + others.stream().mapToLong(group -> group.rows).sum();
    if (left > 0) {
      notes.accept(
          "Totals are left out of the history: "
              + Wording.count(left, "row")
              + (labels.isEmpty() ? "" : " marked " + quoted(labels))
              + ".");
    }
    for (int k = 0; k < columns.length; k++) {
      if (kept.values.get(k).size() > 1 && !preview.isNamed(columns[k], NO_SPLIT)) {
        notes.accept(pooling(preview, columns[k], kept.values.get(k), kept.arrivals));
      }
    }
    return kept.tally;
  }

  private String pooling(
      TablePreview preview, int column, Map<String, double[]> values, double arrivals) {
    return "The history's column "
        + preview.names(List.of(column))
        + " has "
        + (values.size() > MOST_VALUES
            ? "over " + MOST_VALUES + " values"
            : quoted(new TreeSet<>(values.keySet())))
        + ". They are pooled, as if the same people served them all. "
        + (preview.isNamed(column, SITE)
            ? "To plan each, add for-each.key = "
                + preview.names(List.of(column))
                + " at the top of the job."
            : "Delete the rows that these people do not serve.")
        + values.keySet().stream()
            .filter(value -> summed && (values.size() > 2 || value.isEmpty()))
            .filter(value -> arrivals > 0 && 2 * requireNonNull(values.get(value))[0] == arrivals)
            .findFirst()
            .map(
                value ->
                    " "
                        + Wording.quote(value)
                        + " is the sum of the rest: delete its rows if they are totals.")
            .orElse("");
  }

  private static String quoted(Collection<String> names) {
    return Wording.some(names.stream().map(Wording::quote).toList(), 5);
  }
}
