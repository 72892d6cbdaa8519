package dev.monro.experiment;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stored observations as rows, whose points and outputs are JSON. */
public final class ObservationRows {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ObservationRows() {}

  public static @Nullable Object[] cells(ObservationRecord record, SimulationProblem problem) {
    Probe probe = record.probe();
    Observation observation = record.observation();
    ObjectNode outputs = JSON.createObjectNode();
    observation.outputs().forEach(outputs::put);
    return new @Nullable Object[] {
      record.number(),
      Wording.key(record.purpose()),
      probe.seed(),
      Wording.key(observation.status()),
      observation.isOk() ? problem.values(probe.point(), observation)[0] : null,
      point(problem, probe.point()),
      outputs.isEmpty() ? null : outputs.toString(),
      observation.message().isEmpty() ? null : observation.message(),
      observation.log().isEmpty() ? null : observation.log(),
      record.stage(),
      record.budget()
    };
  }

  /** Reads a row. A parameter that it lacks, or a label that is no longer a choice, is NaN. */
  public static ObservationRecord read(ResultRow row, List<Parameter> parameters) {
    JsonNode point = json(row.text("point"));
    JsonNode given = json(row.text("outputs"));
    Map<String, Double> outputs = new LinkedHashMap<>();
    given
        .fieldNames()
        .forEachRemaining(name -> outputs.put(name, given.get(name).asDouble(Double.NaN)));
    return new ObservationRecord(
        (long) row.number("observation"),
        Observer.Purpose.valueOf(row.text("purpose").toUpperCase(Locale.ROOT)),
        new Probe(
            Vectors.of(
                parameters.size(),
                i -> coordinate(point.path(parameters.get(i).name()), parameters.get(i))),
            (long) row.number("seed")),
        new Observation(
            Observation.Status.valueOf(row.text("status").toUpperCase(Locale.ROOT)),
            outputs,
            row.text("message"),
            row.text("log")),
        (int) row.number("stage"),
        row.get("budget") == null ? null : (long) row.number("budget"));
  }

  private static double coordinate(JsonNode value, Parameter parameter) {
    return !parameter.isChoice()
        ? value.asDouble(Double.NaN)
        : parameter.choices().contains(value.asText())
            ? parameter.choices().indexOf(value.asText())
            : Double.NaN;
  }

  public static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String point(SimulationProblem problem, double[] values) {
    ObjectNode point = JSON.createObjectNode();
    for (int i = 0; i < problem.dimension(); i++) {
      Parameter parameter = problem.parameters().get(i);
      if (parameter.isChoice()) {
        point.put(parameter.name(), problem.label(i, values));
      } else if (parameter.integer()) {
        point.put(parameter.name(), Math.round(values[i]));
      } else {
        point.put(parameter.name(), values[i]);
      }
    }
    return point.toString();
  }
}
