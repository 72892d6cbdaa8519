package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.TableRow;
import dev.monro.input.format.DecimalMark;
import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Ranges that stand for a log's numeric states, each with about as many rows as any other. */
public final class StateBins implements Serializable {
  private static final long serialVersionUID = 1;
  static final StateBins NONE = new StateBins(new double[0]);
  private static final Pattern NAME =
      Pattern.compile(
          "below (N)|(?:from|at least) (N)(?: to (N))?".replace("N", "-?\\d+(?:\\.\\d+)?"));

  private final double[] edges;
  private final List<String> names;

  private StateBins(double[] edges) {
    this.edges = edges;
    List<String> written =
        Arrays.stream(edges)
            .mapToObj(edge -> BigDecimal.valueOf(edge).stripTrailingZeros().toPlainString())
            .toList();
    names =
        IntStream.range(0, edges.length == 0 ? 0 : edges.length + 1)
            .mapToObj(
                k ->
                    k == 0
                        ? "below " + written.get(0)
                        : k == edges.length
                            ? "at least " + written.get(k - 1)
                            : "from " + written.get(k - 1) + " to " + written.get(k))
            .toList();
  }

  /** Cuts a column at its quantiles. Ties can leave fewer bins than were asked for. */
  static StateBins of(InputTable table, int column, int count, Consumer<String> notes) {
    double[] values =
        table.scan(row -> numbers(row, column)).stream()
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    if (values.length == 0 || values[0] == values[values.length - 1]) {
      throw BadInputException.about(
          "bins",
          "needs states that are single numbers, and column "
              + Wording.quote(table.header().get(column))
              + " has no two that differ. Remove it.");
    }
    // A value that fills the lowest quantiles gets a bin to itself.
    double second =
        Arrays.stream(values).filter(value -> value > values[0]).findFirst().orElseThrow();
    double[] quantiles =
        Vectors.of(
            count - 1, k -> Math.max(second, values[(int) ((k + 1L) * values.length / count)]));
    StateBins bins =
        new StateBins(rounded(Arrays.stream(quantiles).distinct().toArray(), values[0]));
    notes.accept(
        "The states are cut at their quantiles into "
            + Wording.count(bins.names.size(), "bin")
            + ": "
            + Wording.some(bins.names.stream().map(Wording::quote).toList(), 6)
            + ". A bin holds its lower end. This assumes that the states in a bin are alike, in"
            + " what follows an action and in which action was chosen. The intervals leave out that"
            + " error, so see whether other numbers of bins agree.");
    return bins;
  }

  /**
   * Rounds each edge down, by under a tenth of the gap below it, so that names are short and exact.
   */
  private static double[] rounded(double[] edges, double least) {
    return Vectors.of(
        edges.length,
        k -> {
          double gap =
              Math.min(
                  edges[k] - (k == 0 ? least : edges[k - 1]),
                  k + 1 < edges.length ? edges[k + 1] - edges[k] : Double.MAX_VALUE);
          return BigDecimal.valueOf(edges[k])
              .setScale(1 - (int) Math.floor(Math.log10(gap)), RoundingMode.FLOOR)
              .doubleValue();
        });
  }

  private static double[] numbers(TableRow row, int column) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (row.next()) {
      if (isNumber(row.text(column))) {
        numbers.add(row.number(column) + 0.0);
      }
    }
    return numbers.build().toArray();
  }

  private static boolean isNumber(String text) {
    return Double.isFinite(DecimalMark.POINT.parse(text))
        || Double.isFinite(DecimalMark.COMMA.parse(text));
  }

  /** Returns the state in a cell. One that is not a number keeps its label. */
  String label(TableRow row, int column) {
    String text = row.label(column);
    return edges.length > 0 && isNumber(text) ? name(row.number(column)) : text;
  }

  /** Returns the state that a job means by a label or a number. */
  String label(String text) {
    double value = DecimalMark.POINT.parse(text);
    return edges.length > 0 && Double.isFinite(value) ? name(value) : text;
  }

  private String name(double value) {
    int place = Arrays.binarySearch(edges, value + 0.0);
    return names.get(place < 0 ? -place - 1 : place + 1);
  }

  /** Names the states that are in no bin, since a missing value makes one. */
  void noteOthers(List<String> states, Consumer<String> notes) {
    Set<String> bins = Set.copyOf(names);
    List<String> others =
        bins.isEmpty()
            ? List.of()
            : states.stream().filter(state -> !bins.contains(state)).map(Wording::quote).toList();
    if (!others.isEmpty()) {
      notes.accept(
          "These are not numbers, so each is a state of its own, in no bin: "
              + Wording.some(others, 10)
              + ".");
    }
  }

  /** Returns the bins' names, the lowest first. */
  List<String> names() {
    return names;
  }

  /** Returns the texts that are numbers in the bin of some name; none if it is no bin's. */
  public static List<String> within(String name, List<String> texts) {
    Matcher ends = NAME.matcher(name);
    if (!ends.matches()) {
      return List.of();
    }
    String upper = ends.group(1) != null ? ends.group(1) : ends.group(3);
    double low =
        ends.group(2) == null ? Double.NEGATIVE_INFINITY : Double.parseDouble(ends.group(2));
    double high = upper == null ? Double.POSITIVE_INFINITY : Double.parseDouble(upper);
    return texts.stream()
        .filter(
            text -> {
              double value = DecimalMark.POINT.parse(text.strip());
              return low <= value && value < high;
            })
        .toList();
  }
}
