package dev.monro.host;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.vector.VectorModel;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.Goal;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A user's decision process in Python. */
@RegistryEntry(
    name = "process",
    doc =
        "Your own decision process in Python, whose states are tuples. The job file then runs"
            + " code.")
public record PythonModel(
    @Setting(
            doc =
                "A Python file with start(), actions(state) and transitions(state, action), and"
                    + " perhaps baseline(state).")
        String file,
    @Setting(
            value = Setting.AUTO,
            doc = "Values that are passed by name to the file's configure().")
        @Nullable Map<String, Object> arguments,
    @Setting(
            value = Setting.AUTO,
            doc = "The interpreter: that of PYSPARK_PYTHON, or else python3.")
        @Nullable String python,
    @Setting(value = "maximize", doc = "Whether the transitions give rewards or costs.") Goal goal,
    @Setting(value = "60", positive = true, max = 1e6, doc = "The seconds that one state may take.")
        double timeout,
    @Setting(value = Setting.AUTO, doc = "Other files and folders to ship to executors.")
        @Nullable List<String> files,
    @Inline Criterion criterion)
    implements ModelSettings {
  @Override
  public DecisionProblem build(InputFiles inputs) {
    List<String> words =
        new ArrayList<>(Program.python(python, "process_host.py", "file", file, inputs));
    // Escapes keep the text whole under any locale.
    ObjectWriter json = new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);
    words.add(
        Uncheck.get(
            () ->
                json.writeValueAsString(
                    Map.of(
                        "goal",
                        Wording.key(goal),
                        "arguments",
                        requireNonNullElse(arguments, Map.of())))));
    try {
      return VectorModel.problem(
          PythonProcess.of(Program.of(words, files, timeout, inputs), goal), criterion);
    } catch (ReplicationFailure e) {
      throw BadInputException.about("file", "failed when it was tried: " + e.getMessage());
    }
  }
}
