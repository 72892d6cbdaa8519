package dev.monro.host;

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
import java.util.List;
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
    @Setting(value = "python3", doc = "The interpreter.") String python,
    @Setting(value = "maximize", doc = "Whether the transitions give rewards or costs.") Goal goal,
    @Setting(value = "60", positive = true, max = 1e6, doc = "The seconds that one state may take.")
        double timeout,
    @Setting(value = Setting.AUTO, doc = "Other files and folders to ship to executors.")
        @Nullable List<String> files,
    @Inline Criterion criterion)
    implements ModelSettings {
  @Override
  public DecisionProblem build(InputFiles inputs) {
    List<String> words = Program.python(python, "process_host.py", "file", file, inputs);
    try {
      return VectorModel.problem(
          PythonProcess.of(Program.of(words, files, timeout, inputs), goal), criterion);
    } catch (ReplicationFailure e) {
      throw BadInputException.about("file", "failed when it was tried: " + e.getMessage());
    }
  }
}
