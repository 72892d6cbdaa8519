package dev.monro.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model that the program which started Monro runs itself. Only that program's own evaluator can
 * observe it.
 *
 * @param arguments what it passes besides, which only keeps a changed job from resuming
 */
@RegistryEntry(name = "caller", doc = "A function of the program that calls Monro.")
public record CallersModel(
    @Inline ParameterSettings variables,
    @Setting(value = Setting.AUTO, doc = "The fixed arguments.")
        @Nullable Map<String, Object> arguments)
    implements ModelSettings {
  private record Elsewhere(@Override Objective objective) implements Observable {
    @Override
    public List<Observation> observeAll(double[] point, long seed, int count) {
      throw new IllegalStateException("only the calling program can run this model");
    }
  }

  @Override
  public SimulationProblem build(InputFiles inputs) {
    return variables.problem(inputs, signature -> new Elsewhere(signature.objective()));
  }

  /** Reads what the program gave, as an answer of the line protocol is read. */
  public static Observation observation(JsonNode value) {
    return Answers.observation(value);
  }
}
