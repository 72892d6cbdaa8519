package dev.monro.host;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.monro.optimize.Observation;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a program prints, as observations. */
final class Answers {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** How C, R, Julia and others print what is not finite. */
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan?|inf(inity)?)");

  private Answers() {}

  /** Returns a line's JSON, which is missing if it is none. */
  static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException e) {
      return JSON.missingNode();
    }
  }

  /**
   * Reads a number, or an object of named numbers. Any other text is the program's reason for
   * failing.
   */
  static Observation observation(JsonNode item) {
    if (!item.isObject()) {
      Double number = number(item);
      return number != null
          ? Observation.of(number)
          : Observation.failed(
              Observation.Status.ERROR,
              item.isTextual()
                  ? item.asText()
                  : "the simulator gave "
                      + SimulatorProcess.excerpt(item.toString())
                      + ", which is not a number or an object of numbers");
    }
    Map<String, Double> outputs = new LinkedHashMap<>();
    List<String> ignored = new ArrayList<>();
    flatten("", item, outputs, ignored);
    return outputs.isEmpty()
        ? Observation.failed(
            Observation.Status.ERROR,
            "the simulator gave " + SimulatorProcess.excerpt(item.toString()))
        : new Observation(
            Observation.Status.OK,
            outputs,
            ignored.isEmpty()
                ? ""
                : "Outputs that are not numbers are ignored: " + Wording.some(ignored, 8) + ".",
            "");
  }

  private static void flatten(
      String prefix, JsonNode item, Map<String, Double> outputs, List<String> ignored) {
    item.fieldNames()
        .forEachRemaining(
            name -> {
              if (item.get(name).isObject()) {
                flatten(prefix + name + ".", item.get(name), outputs, ignored);
              } else if (outputs.compute(prefix + name, (key, absent) -> number(item.get(name)))
                  == null) {
                ignored.add(prefix + name);
              }
            });
  }

  private static @Nullable Double number(JsonNode item) {
    if (item.isNumber() || item.isBoolean()) {
      return item.asDouble();
    }
    return item.isNull()
        ? Double.valueOf(Double.NaN)
        : item.isTextual() ? number(item.asText()) : null;
  }

  static @Nullable Double number(String text) {
    if (NOT_FINITE.matcher(text).matches()) {
      return !text.toLowerCase(Locale.ROOT).contains("inf")
          ? Double.NaN
          : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
        ? Double.valueOf(text)
        : null;
  }
}
