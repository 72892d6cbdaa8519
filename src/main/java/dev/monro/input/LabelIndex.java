package dev.monro.input;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Numbers labels in the order in which they first appear. Each keeps its first spelling. */
public final class LabelIndex implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /**
   * For a label that is a small whole number, its number plus 1. That spares a large table a few
   * cache misses a row.
   */
  private int[] whole = new int[0];

  private String latest = "";
  private int latestNumber;

  /**
   * Returns what two spellings of one label share: 7.0 is 7, as data frames write it, and an accent
   * may be joined or apart.
   */
  public static String key(String label) {
    if (label.endsWith(".0")
        && label
            .chars()
            .limit(label.length() - 2L)
            .allMatch(c -> c == '-' || Character.isDigit(c))) {
      return label.substring(0, label.length() - 2);
    }
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) >= 0x300) {
        return Normalizer.normalize(label, Normalizer.Form.NFC);
      }
    }
    return label;
  }

  public int number(String label) {
    if (names.isEmpty() || !label.equals(latest)) {
      latest = label;
      latestNumber = lookUp(key(label));
      if (latestNumber == names.size()) {
        names.add(label);
      }
    }
    return latestNumber;
  }

  /** Returns a key's number, which is the next if it is new. */
  private int lookUp(String key) {
    int value = smallWhole(key);
    if (value < 0) {
      return numbers.computeIfAbsent(key, fresh -> names.size());
    }
    if (value >= whole.length) {
      whole = Arrays.copyOf(whole, 2 * value + 1);
    }
    if (whole[value] == 0) {
      whole[value] = names.size() + 1;
    }
    return whole[value] - 1;
  }

  /** Returns the value of up to six digits without a leading zero, or else -1. */
  private static int smallWhole(String key) {
    int value =
        key.isEmpty() || key.length() > 6 || (key.length() > 1 && key.charAt(0) == '0') ? -1 : 0;
    for (int i = 0; i < key.length() && value >= 0; i++) {
      int digit = key.charAt(i) - '0';
      value = digit < 0 || digit > 9 ? -1 : 10 * value + digit;
    }
    return value;
  }

  public List<String> names() {
    return names;
  }

  public boolean areWholeNumbers() {
    Pattern whole = Pattern.compile("-?\\d{1,15}");
    return names.stream().allMatch(name -> whole.matcher(key(name)).matches());
  }

  /**
   * Returns the numbers sorted by their labels: by value if those are all whole numbers, and
   * otherwise as text.
   */
  public int[] sorted() {
    List<String> keys = names.stream().map(LabelIndex::key).toList();
    long[] values =
        areWholeNumbers()
            ? keys.stream().mapToLong(Long::parseLong).toArray()
            : new long[keys.size()];
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(
            Comparator.comparingLong((Integer number) -> values[number]).thenComparing(keys::get))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
