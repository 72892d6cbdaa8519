package dev.monro.settings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LongestCommonSubsequenceDistance;

/** Wording shared by messages and listings. */
public final class Wording {
  /** Counts the characters to delete and insert. */
  private static final LongestCommonSubsequenceDistance EDITS =
      new LongestCommonSubsequenceDistance();

  private static final Pattern HUMP = Pattern.compile("([a-z])([A-Z])");

  private Wording() {}

  /** Returns {@code stepLength} or {@code STEP_LENGTH} as {@code step-length}. */
  public static String key(String javaName) {
    return HUMP.matcher(javaName).replaceAll("$1-$2").replace('_', '-').toLowerCase(Locale.ROOT);
  }

  public static String key(Enum<?> constant) {
    return key(constant.name());
  }

  /** Returns the number to seven significant digits, without needless zeros. */
  public static String number(double value) {
    return number(value, 7);
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
    }
    double size = Math.abs(value);
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal rounded = exact.round(new MathContext(digits)).stripTrailingZeros();
    if (size != 0 && (size < 1e-5 || size >= 1e13)) {
      return rounded.toString().replace("E+", "e").replace('E', 'e');
    }
    return (rounded.scale() < 0 ? exact.setScale(0, RoundingMode.HALF_UP) : rounded)
        .toPlainString();
  }

  /** Returns the bracket that follows an estimate, with each end in the given form. */
  public static String interval(double low, double high, DoubleFunction<String> form) {
    return " (95% interval " + form.apply(low) + " to " + form.apply(high) + ")";
  }

  /** Returns a share as a percentage, to three significant digits. */
  public static String percent(double share) {
    return Math.abs(share) < 1e-9 ? "0%" : number(100 * share, 3) + "%";
  }

  /** Returns a time to two digits, in a unit that suits it. */
  public static String duration(double seconds) {
    double[] sizes = {1e-3, 1, 60, 3600, 86_400};
    int unit =
        seconds < 0.1 ? 0 : seconds < 120 ? 1 : seconds < 7200 ? 2 : seconds < 172_800 ? 3 : 4;
    String amount = number(seconds / sizes[unit], 2);
    return amount
        + " "
        + List.of("millisecond", "second", "minute", "hour", "day").get(unit)
        + (amount.equals("1") ? "" : "s");
  }

  /** Returns, say, "1 step" or "1,200 steps". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Returns the user's text in quotes, shortened, and with control characters made visible. */
  public static String quote(String text) {
    return '"' + printable(text.length() > 80 ? text.substring(0, 77) + "..." : text) + '"';
  }

  /** Returns the text with nothing in it that a terminal would obey. */
  public static String printable(String text) {
    return text.replace("\n", "\\n").replaceAll("\\p{Cc}", "?");
  }

  /** Returns the first few names, and how many more there are. */
  public static String some(Collection<String> names, int most) {
    String first =
        names.stream().limit(most).map(Wording::printable).collect(Collectors.joining(", "));
    return names.size() <= most ? first : first + " and " + (names.size() - most) + " more";
  }

  /** Returns, say, "a, b and c". */
  public static String and(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  /** Returns a remedy for an unknown name: the nearest known one, then the rest. */
  public static String suggestion(String unknown, Collection<String> known) {
    String folded = unknown.substring(0, Math.min(unknown.length(), 100)).toLowerCase(Locale.ROOT);
    return known.stream()
        .min(Comparator.comparingInt(name -> EDITS.apply(folded, name)))
        .map(
            nearest ->
                "The nearest is " + quote(nearest) + "; the choices are " + some(known, 30) + ".")
        .orElse("None is expected here.");
  }
}
