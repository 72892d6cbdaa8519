package dev.monro.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.input.format.CellTable;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the things that a job with {@code for-each} decides for, such as a store and an item.
 *
 * @param texts its value in each of the named columns
 * @param columns its row of the table of keys, as JSON values; an empty cell is left out
 * @param rows its rows of the problem's own input, if that is split
 */
public record Key(
    List<String> names, List<String> texts, Map<String, Object> columns, @Nullable CellTable rows)
    implements Serializable {
  public String label() {
    return IntStream.range(0, names.size())
        .mapToObj(k -> names.get(k) + "=" + texts.get(k))
        .collect(Collectors.joining(", "));
  }

  /** Returns text that differs for any two keys, and puts whole numbers in their order. */
  public static String order(List<String> texts) {
    return texts.stream()
        .map(
            text ->
                text.length() < 20 && text.chars().allMatch(Character::isDigit)
                    ? "0".repeat(20 - text.length()) + text + "\1" + text
                    : text)
        .collect(Collectors.joining("\0"));
  }

  /**
   * Returns the seed of its own job, which depends on the job's and on its value alone. A double
   * holds it exactly.
   */
  public long seed(long root) {
    return UUID.nameUUIDFromBytes((root + "\0" + String.join("\0", texts)).getBytes(UTF_8))
            .getLeastSignificantBits()
        & ((1L << 53) - 1);
  }
}
