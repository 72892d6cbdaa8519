package dev.monro.host;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.monro.optimize.Observation;
import java.util.LinkedHashMap;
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
    item.fieldNames()
        .forEachRemaining(name -> outputs.compute(name, (key, absent) -> number(item.get(name))));
    return outputs.isEmpty()
        ? Observation.failed(
            Observation.Status.ERROR,
            "the simulator gave " + SimulatorProcess.excerpt(item.toString()))
        : Observation.of(outputs);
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
