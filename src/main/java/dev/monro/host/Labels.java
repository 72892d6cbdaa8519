package dev.monro.host;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.StateIndex;
import dev.monro.method.ReplicationFailure;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.apache.commons.collections4.IteratorUtils;

/**
 * Whole numbers for Python's values. An integer stands for itself. Anything else is a label, whose
 * code is a hash of its text, so that it is the same on every thread and executor.
 */
final class Labels implements Serializable {
  private static final long serialVersionUID = 1;

  /** Among this many labels, two all but surely share a code. */
  private static final int MOST_LABELS = 100_000;

  /** Where two of this many share a code, their number is the cause. */
  private static final int MANY_LABELS = 2000;

  private final ConcurrentHashMap<Integer, JsonNode> known = new ConcurrentHashMap<>();

  private static int codeOf(String text) {
    return Integer.MIN_VALUE + (int) (StateIndex.hash(text.chars().toArray()) >>> 34);
  }

  private static String text(JsonNode value) {
    return value.isTextual() && !value.asText().matches("(?s).*[,()].*")
        ? value.asText()
        : value.isArray()
            ? IteratorUtils.toList(value.elements()).stream()
                .map(Labels::text)
                .collect(Collectors.joining(",", "(", ")"))
            : value.toString();
  }

  int code(JsonNode value) {
    if (value.isNumber()
        && value.canConvertToExactIntegral()
        && value.canConvertToInt()
        && value.intValue() >= ModelHints.LABELS_BELOW) {
      return value.intValue();
    }
    int code = codeOf(text(value));
    JsonNode before = known.putIfAbsent(code, value);
    boolean clash = before != null && !before.equals(value);
    if (known.size() > (clash ? MANY_LABELS : MOST_LABELS)) {
      throw new ReplicationFailure(
          "its states seem never to repeat: they hold thousands of different "
              + (value.isNumber() ? "real numbers" : "labels")
              + ", such as "
              + Wording.printable(text(value))
              + ", and only integers count as quantities. Round each to a grid, and keep its place"
              + " on the grid, an integer, in the state.");
    }
    if (clash) {
      throw new ReplicationFailure(
          "the values "
              + before
              + " and "
              + value
              + " cannot be told apart in states or actions. Use whole numbers in their place.");
    }
    return code;
  }

  int[] codes(JsonNode values) {
    return IteratorUtils.toList(values.elements()).stream().mapToInt(this::code).toArray();
  }

  /**
   * Returns the code of a value as results write it. Digits are text if such a label is expected.
   */
  int parse(String text, IntPredicate isLabel) {
    if (known.containsKey(codeOf(text))) {
      return codeOf(text);
    }
    JsonNode value = Answers.parse(text.replace('(', '[').replace(')', ']'));
    return code(
        value.isMissingNode() || (value.isInt() && isLabel.test(codeOf(text)))
            ? TextNode.valueOf(text)
            : value);
  }

  JsonNode value(int code) {
    return code >= ModelHints.LABELS_BELOW
        ? IntNode.valueOf(code)
        : requireNonNull(known.get(code));
  }

  String name(int code) {
    return text(value(code));
  }
}
