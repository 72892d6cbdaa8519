package dev.monro.host;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.UUID;

/**
 * The protocol of {@code model = command}: a line with the parameters, a seed and a count, answered
 * by a line of values.
 */
record LineProtocol(
    UUID id,
    List<String> command,
    WorkingDirectory directory,
    List<Parameter> parameters,
    double timeout)
    implements Simulation {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  @Override
  public double observe(double[] point, RandomStream random) {
    return observe(point, StreamAddress.of(random.nextLong()), 1)[0];
  }

  @Override
  public double[] observe(double[] point, StreamAddress block, int count) {
    ObjectNode request = JSON.createObjectNode();
    ObjectNode values = request.putObject("parameters");
    for (int i = 0; i < point.length; i++) {
      if (parameters.get(i).integer()) {
        values.put(parameters.get(i).name(), Math.round(point[i]));
      } else {
        values.put(parameters.get(i).name(), point[i]);
      }
    }
    request.put("seed", block.open().nextLong() >>> 33).put("samples", count);
    SimulatorProcess simulator =
        SimulatorPool.acquire(id, () -> new SimulatorProcess(command, directory.open(id)));
    try {
      double[] observed = parse(simulator, simulator.ask(request.toString(), timeout), count);
      SimulatorPool.release(id, simulator);
      return observed;
    } catch (RuntimeException e) {
      SimulatorPool.discard(simulator);
      SimulatorPool.stopIfEnding();
      throw e;
    }
  }

  private static double[] parse(SimulatorProcess simulator, String line, int count) {
    JsonNode values;
    try {
      values = JSON.readTree(line).path("values");
    } catch (JsonProcessingException e) {
      values = JSON.missingNode();
    }
    if (!values.isArray()) {
      throw simulator.failure(
          "printed "
              + SimulatorProcess.excerpt(line)
              + " where {\"values\": [...]} was expected. Print anything else to standard error");
    }
    if (values.size() != count) {
      throw simulator.failure(
          "gave "
              + Wording.count(values.size(), "value")
              + " for "
              + Wording.count(count, "sample")
              + ": "
              + SimulatorProcess.excerpt(line)
              + ". Give one for each");
    }
    double[] observed = new double[count];
    for (int k = 0; k < count; k++) {
      observed[k] = values.get(k).isNumber() ? values.get(k).doubleValue() : Double.NaN;
      if (!Double.isFinite(observed[k])) {
        throw simulator.failure(
            "gave "
                + values.get(k).asText("null")
                + ", which is not a finite number: "
                + SimulatorProcess.excerpt(line)
                + ". Mend it, or bound the parameters");
      }
    }
    return observed;
  }
}
