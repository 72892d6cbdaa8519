package dev.monro.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Numbers labels in the order in which they first appear. */
public final class Labels {
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private String latest = "";
  private int latestNumber;

  public int number(String label) {
    if (names.isEmpty() || !label.equals(latest)) {
      latest = label;
      latestNumber =
          numbers.computeIfAbsent(
              label,
              fresh -> {
                names.add(fresh);
                return names.size() - 1;
              });
    }
    return latestNumber;
  }

  public List<String> names() {
    return names;
  }

  /**
   * Returns the numbers sorted by their labels if those are all whole numbers, and otherwise as
   * they are.
   */
  public int[] naturalOrder() {
    Pattern whole = Pattern.compile("-?\\d{1,15}");
    if (!names.stream().allMatch(name -> whole.matcher(name).matches())) {
      return IntStream.range(0, names.size()).toArray();
    }
    long[] values = names.stream().mapToLong(Long::parseLong).toArray();
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingLong(number -> values[number]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
