package dev.monro.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A program that stays alive: a line with the parameters, a seed and a count is answered by a line
 * of values.
 */
record LineProtocol(Program program, Signature signature) implements Observable {
  @Override
  public Objective objective() {
    return signature.objective();
  }

  @Override
  public List<Observation> observeAll(double[] point, long seed, int count) {
    ObjectNode request = Answers.JSON.createObjectNode();
    request.set("parameters", Answers.JSON.valueToTree(signature.arguments(point)));
    if (!signature.offered().isEmpty()) {
      request.set("columns", Answers.JSON.valueToTree(signature.offered()));
    }
    request.put("seed", seed).put("samples", count);
    return program.use(
        program.command(),
        process -> {
          List<Observation> observations = new ArrayList<>(ask(process, request.toString(), count));
          observations.set(0, observations.get(0).withLog(process.takeLog()));
          return observations;
        });
  }

  private List<Observation> ask(SimulatorProcess process, String request, int count) {
    long deadline = program.deadline();
    try {
      for (String early = process.unreadLine(); early != null; early = process.unreadLine()) {
        if (Answers.parse(early).has("values")) {
          throw process.failure(
              Observation.Status.ERROR,
              "answered twice, with "
                  + SimulatorProcess.excerpt(early)
                  + ". Print one answer for each request");
        }
        process.log(early);
      }
      process.send(request);
      while (true) {
        String line = process.nextLine(deadline);
        if (line == null) {
          throw process.failure(Observation.Status.CRASH, process.ending() + " before it answered");
        }
        // A remark that lacks its newline may stand before the answer.
        int brace = Math.max(0, line.indexOf(line.startsWith("{") ? "{" : "{\"values\""));
        JsonNode values = Answers.parse(line.substring(brace)).path("values");
        process.log(values.isArray() ? line.substring(0, brace) : line);
        if (values.isArray() && values.size() != count) {
          throw process.failure(
              Observation.Status.ERROR,
              "gave "
                  + Wording.count(values.size(), "value")
                  + " for "
                  + Wording.count(count, "sample")
                  + ": "
                  + SimulatorProcess.excerpt(line)
                  + ". Give one for each");
        }
        if (values.isArray()) {
          return IntStream.range(0, count)
              .mapToObj(k -> Answers.observation(values.get(k)))
              .toList();
        }
        if (line.contains("\"values\"") && line.startsWith("{")) {
          throw process.failure(
              Observation.Status.ERROR,
              "printed "
                  + SimulatorProcess.excerpt(line)
                  + " where {\"values\": [...]} was expected. Write it as JSON, with NaN or null"
                  + " for no number");
        }
      }
    } catch (SimulatorProcess.Failure failure) {
      return Collections.nCopies(count, failure.observation());
    }
  }
}
