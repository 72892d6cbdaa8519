package dev.monro.job;

import dev.monro.control.DecisionProblem;
import dev.monro.control.approximate.Approximate;
import dev.monro.control.vector.VectorModel;
import dev.monro.method.Problem;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.RegistryEntries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Lists a vector model's states, once for all its scenarios, unless no method of the job needs
 * them.
 */
final class StateListing {
  private final Map<List<Object>, DecisionProblem> listed = new HashMap<>();

  Problem prepare(
      Problem given, ConfigSection methods, List<String> labels, Consumer<String> notes) {
    if (!(given instanceof DecisionProblem problem && problem.isUnlisted())) {
      return given;
    }
    List<Optional<String>> types =
        labels.stream()
            .map(label -> Registry.DECISION.typeNamed(label, methods.section(label)))
            .toList();
    Optional<String> approximate = Optional.of(RegistryEntries.of(Approximate.class).name());
    if (!types.isEmpty() && types.stream().allMatch(approximate::equals)) {
      return problem;
    }
    int insisting =
        IntStream.range(0, types.size())
            .filter(k -> types.get(k).isPresent() && !types.get(k).equals(approximate))
            .findFirst()
            .orElse(-1);
    DecisionProblem found =
        listed.computeIfAbsent(
            List.of(problem, insisting >= 0),
            key ->
                ModelCheck.trying(
                    () ->
                        ((VectorModel) problem.model())
                            .listed(problem.criterion(), insisting >= 0)));
    String why = ((VectorModel) found.model()).whyUnlisted();
    if (found.isUnlisted() && insisting >= 0) {
      throw methods
          .section(labels.get(insisting))
          .error(
              "type",
              "needs a list of the model's states, but "
                  + why
                  + ". Use type = approximate, or bound the states more tightly.");
    }
    if (found.isUnlisted()) {
      notes.accept("The model is not solved exactly: " + why + ".");
    }
    return found;
  }
}
