package dev.monro.input;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.monro.model.Parameter;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.Constraints;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each candidate, and a column for each parameter. */
public final class CandidateTable {
  /** Digits that a number would not keep. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");

  private final InputTable table;
  private final List<String> names;
  private final List<List<String>> choices;
  private final double[] cells;

  /** A segment's rows. A label stands as its position among the segment's own labels. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Segment(double[] cells, List<List<String>> labels) implements Serializable {}

  /** What the job says of a column: its choices, or else its range. */
  public record Declared(
      String name, @Nullable List<String> choices, double lower, double upper, boolean integer)
      implements Serializable {
    boolean isNumeric() {
      return integer || Double.isFinite(lower) || Double.isFinite(upper);
    }
  }

  /**
   * Reads the declared columns, or all if there are none. A column of which the job says nothing
   * holds labels, unless it holds only numbers.
   */
  public CandidateTable(
      NamedTable file, List<Declared> declared, TableOptions options, InputFiles inputs) {
    InputTable opened =
        InputTable.open(
            file, declared.stream().map(Declared::name).toList(), List.of(), options, inputs);
    List<Declared> wanted =
        !declared.isEmpty()
            ? declared
            : opened.header().stream()
                .filter(name -> !name.isEmpty())
                .map(
                    name ->
                        new Declared(
                            name, null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false))
                .toList();
    int[] columns =
        wanted.stream()
            .mapToInt(
                own -> opened.column(own.name, "The candidates need a column for each parameter."))
            .toArray();
    TablePreview preview = TablePreview.of(opened);
    List<Integer> numeric =
        IntStream.range(0, columns.length)
            .filter(
                i ->
                    wanted.get(i).choices == null
                        && (wanted.get(i).isNumeric()
                            || (preview.isNumeric(columns[i])
                                && preview.cells(columns[i]).noneMatch(CODE.asMatchPredicate()))))
            .mapToObj(i -> columns[i])
            .toList();
    List<Integer> flags =
        IntStream.range(0, columns.length)
            .filter(
                i ->
                    wanted.get(i).choices == null
                        && preview
                            .cells(columns[i])
                            .allMatch(cell -> cell.matches("(?i)true|false")))
            .mapToObj(i -> columns[i])
            .toList();
    table = opened.withNumbers(numeric.stream().filter(column -> !flags.contains(column)).toList());
    names = wanted.stream().map(Declared::name).toList();
    List<Segment> segments = table.scan(row -> read(row, wanted, columns, numeric, flags));
    if (segments.stream().mapToLong(segment -> segment.cells.length).sum() / columns.length
        > Candidates.MOST) {
      throw table.headerError(tooMany());
    }
    choices =
        IntStream.range(0, columns.length)
            .mapToObj(
                i ->
                    requireNonNullElseGet(
                        wanted.get(i).choices,
                        () ->
                            segments.stream()
                                .flatMap(segment -> segment.labels.get(i).stream())
                                .distinct()
                                .toList()))
            .toList();
    cells = segments.stream().flatMapToDouble(this::renumbered).toArray();
    if (!flags.isEmpty()) {
      inputs.note(
          "True and false are passed as 1 and 0, in the candidates' " + preview.names(flags) + ".");
    }
    int last = cells.length - columns.length;
    if (IntStream.range(0, columns.length)
        .anyMatch(
            i ->
                !choices.get(i).isEmpty()
                    && wanted.get(i).choices == null
                    && choices.get(i).get((int) cells[last + i]).matches("(?i)(grand )?totals?|sum")
                    && column(i).filter(value -> value == cells[last + i]).count() == 1)) {
      throw table.headerError(
          "the last row looks like a total. Delete it; or if it is a candidate, list its label in"
              + " the parameter's choices.");
    }
  }

  /** Returns a segment's cells, with each label as its position among all its column's choices. */
  private DoubleStream renumbered(Segment segment) {
    for (int i = 0; i < names.size(); i++) {
      Map<String, Integer> positions = new HashMap<>();
      choices.get(i).forEach(label -> positions.put(label, positions.size()));
      for (int at = i; !positions.isEmpty() && at < segment.cells.length; at += names.size()) {
        segment.cells[at] =
            requireNonNull(positions.get(segment.labels.get(i).get((int) segment.cells[at])));
      }
    }
    return Arrays.stream(segment.cells);
  }

  private static String tooMany() {
    return "the limit is " + Wording.count(Candidates.MOST, "candidate") + ". List fewer.";
  }

  private static Segment read(
      TableRow row,
      List<Declared> wanted,
      int[] columns,
      List<Integer> numeric,
      List<Integer> flags) {
    DoubleStream.Builder cells = DoubleStream.builder();
    List<Map<String, Integer>> labels =
        wanted.stream().<Map<String, Integer>>map(own -> new LinkedHashMap<>()).toList();
    while (row.next()) {
      if (row.count() > Candidates.MOST) {
        throw row.error(tooMany());
      }
      for (int i = 0; i < columns.length; i++) {
        cells.add(
            flags.contains(columns[i])
                ? row.flag(columns[i]) ? 1 : 0
                : numeric.contains(columns[i])
                    ? number(row, columns[i], wanted.get(i))
                    : label(row, columns[i], wanted.get(i), labels.get(i)));
      }
    }
    return new Segment(
        cells.build().toArray(), labels.stream().map(own -> List.copyOf(own.keySet())).toList());
  }

  private static double number(TableRow row, int column, Declared declared) {
    double value = row.number(column);
    if (value < declared.lower
        || value > declared.upper
        || (declared.integer && value != Math.rint(value))) {
      throw row.error(
          column,
          "is "
              + row.text(column)
              + ", which problem.parameters does not allow. Change one of them.");
    }
    return value;
  }

  private static int label(TableRow row, int column, Declared declared, Map<String, Integer> seen) {
    String label = row.label(column);
    if (declared.choices != null && !seen.containsKey(label) && !declared.choices.contains(label)) {
      throw row.error(
          column,
          "is "
              + Wording.quote(label)
              + ", which is not a choice. "
              + Wording.suggestion(label, declared.choices));
    }
    return seen.computeIfAbsent(label, fresh -> seen.size());
  }

  /** Returns each column as a parameter that spans its values, and starts at the first row's. */
  public List<Parameter> parameters() {
    return IntStream.range(0, names.size())
        .mapToObj(
            i -> {
              if (!choices.get(i).isEmpty()) {
                return new Parameter(
                    names.get(i),
                    cells[i],
                    0,
                    choices.get(i).size() - 1,
                    1,
                    true,
                    false,
                    choices.get(i));
              }
              DoubleSummaryStatistics range = column(i).summaryStatistics();
              return new Parameter(
                  names.get(i),
                  cells[i],
                  range.getMin(),
                  range.getMax(),
                  range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / 4 : 1,
                  column(i)
                      .allMatch(value -> value == Math.rint(value) && Math.abs(value) < 0x1p53));
            })
        .toList();
  }

  private DoubleStream column(int i) {
    return IntStream.range(0, cells.length / names.size())
        .mapToDouble(row -> cells[row * names.size() + i]);
  }

  /** Returns the rows that meet the constraints on parameters. */
  public Candidates allowedBy(Constraints constraints, boolean hasStart, Consumer<String> notes) {
    Listed all = new Listed(cells, names.size(), hasStart);
    Listed allowed =
        constraints.onParameters().isEmpty()
            ? all
            : new Listed(
                IntStream.range(0, all.size())
                    .mapToObj(all::point)
                    .filter(constraints::allow)
                    .flatMapToDouble(Arrays::stream)
                    .toArray(),
                names.size(),
                hasStart);
    if (allowed.size() == 0) {
      throw table.headerError("no candidate meets the constraints on parameters. Loosen them.");
    }
    if (allowed.size() < all.size()) {
      notes.accept(
          "The constraints on parameters leave "
              + allowed.size()
              + " of the "
              + Wording.count(all.size(), "candidate")
              + ".");
    }
    long repeats =
        allowed.size()
            - IntStream.range(0, allowed.size())
                .mapToObj(allowed::point)
                .mapToLong(
                    point ->
                        Arrays.stream(point)
                            .mapToLong(Double::doubleToLongBits)
                            .reduce(
                                1,
                                (hash, bits) ->
                                    Long.rotateLeft((hash + bits) * 0x9E3779B97F4A7C15L, 29)))
                .sorted()
                .distinct()
                .count();
    if (repeats > 0) {
      notes.accept(
          "The candidates repeat an earlier one in "
              + Wording.count(repeats, "row")
              + ". If the cells are codes and not numbers, list them in the parameter's choices.");
    }
    return allowed;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Listed(double[] cells, int width, @Override boolean hasStart)
      implements Candidates {
    @Override
    public int size() {
      return cells.length / width;
    }

    @Override
    public double[] point(int number) {
      return Arrays.copyOfRange(cells, number * width, (number + 1) * width);
    }
  }
}
