package dev.monro.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A piece of the page, as the JSON that report.js draws. Text in it is never taken for markup. */
final class PageBlock {
  private static final int MOST_LABEL = 120;
  private static final int MOST_TEXT = 6000;

  private final Map<String, Object> fields = new LinkedHashMap<>();
  private final List<Object> items = new ArrayList<>();

  private PageBlock(String type, String title) {
    fields.put("type", type);
    fields.put("title", shortened(title, MOST_TEXT));
    fields.put("items", items);
  }

  /** Returns a heading with the blocks that are added below it. */
  static PageBlock section(String title) {
    return new PageBlock("section", title);
  }

  /** Returns a paragraph; the style is lead, part, text, warning or code. */
  static PageBlock text(String style, String words) {
    return new PageBlock(style, "")
        .with("text", shortened(words, style.equals("code") ? 50 * MOST_TEXT : MOST_TEXT));
  }

  static PageBlock table(String title, String... columns) {
    return new PageBlock("table", title).with("columns", List.of(columns));
  }

  static PageBlock chart(String title, String x, String y) {
    return new PageBlock("chart", title).with("x", x).with("y", y);
  }

  /** Returns a grid of labels; its rows are the column, the row and the label of each cell. */
  static PageBlock map(String title, String x, String y) {
    return new PageBlock("map", title).with("x", x).with("y", y);
  }

  /** Returns maps of a network's controls, over buffers that the reader picks. */
  static PageBlock policy(String title) {
    return new PageBlock("policy", title);
  }

  PageBlock with(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  PageBlock add(PageBlock child) {
    items.add(child.fields);
    return this;
  }

  /** Adds a child unless it has nothing in it. */
  PageBlock addIfAny(PageBlock child) {
    return child.items.isEmpty() ? this : add(child);
  }

  PageBlock row(@Nullable Object... cells) {
    items.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number
                        ? rounded(number)
                        : cell instanceof String label ? label(label) : cell)
            .toList());
    return this;
  }

  /**
   * Adds a series to a chart, unless it has no points.
   *
   * @param kind line, faint, dashed, step, stack, dots or joined dots, of x and y; band, of x, low
   *     and high; range, of x, middle, low and high; or box, of x and five quantiles
   * @param colour series of one number share a colour, and series of one name share a switch in the
   *     legend
   */
  PageBlock series(String name, String kind, int colour, Stream<double[]> points) {
    List<List<@Nullable Double>> data =
        points
            .filter(point -> Double.isFinite(point[1]))
            .map(point -> Arrays.stream(point).mapToObj(PageBlock::rounded).toList())
            .toList();
    if (!data.isEmpty()) {
      items.add(Map.of("name", label(name), "kind", kind, "colour", colour, "data", data));
    }
    return this;
  }

  /** Names the places 0, 1, 2 ... of the x axis. */
  PageBlock categories(Stream<String> names) {
    return with("categories", names.map(PageBlock::label).toList());
  }

  private static @Nullable Double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(8)).doubleValue()
        : null;
  }

  private static String label(String text) {
    return shortened(text, MOST_LABEL);
  }

  private static String shortened(String text, int most) {
    return text.length() <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(most, -1)) + "…";
  }

  /** Returns JSON that cannot end the script element that holds it. */
  String json() {
    try {
      return new ObjectMapper()
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .writeValueAsString(fields)
          .replace("<", "\\u003c");
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
