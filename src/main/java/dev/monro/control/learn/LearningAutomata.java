package dev.monro.control.learn;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.math.Scalars;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Section 4 of Gosavi and Purohit. Each state has an automaton, which on the next visit rewards the
 * action it took by what the trajectory earned in between. See {@link PublishedAutomata} and {@link
 * ImprovedAutomata}.
 */
@RegistryEntry(
    name = "learning-automata",
    doc = "Gosavi and Purohit's automata, which learn along one trajectory, for long-run criteria.")
public record LearningAutomata(
    @Setting(value = "improved", doc = Variant.DOC) Variant variant,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            max = 1,
            doc = "The first learning rate: 0.2, or a constant 0.05 when published.")
        @Nullable Double learningRate,
    @Setting(
            value = Setting.AUTO,
            doc =
                "When published, the lowest objective of a cycle, with more better; else the lowest"
                    + " seen.")
        @Nullable Double feedbackMin,
    @Setting(value = Setting.AUTO, doc = "When published, the highest; else the highest seen.")
        @Nullable Double feedbackMax,
    @Setting(
            value = "4",
            min = 1,
            max = 1000,
            doc =
                "When published, the stages in which the bounds widen to those values, each of ten"
                    + " transitions a state.")
        int stages)
    implements Method<DecisionProblem, Policy> {

  public LearningAutomata {
    if (variant != Variant.PUBLISHED && (feedbackMin != null || feedbackMax != null)) {
      throw BadInputException.about(
          feedbackMin != null ? "feedback-min" : "feedback-max",
          "has no effect on the improved variant, which needs no bounds. Remove it, or set variant"
              + " = published.");
    }
    if (feedbackMin != null && feedbackMax != null && feedbackMin >= feedbackMax) {
      throw BadInputException.about("feedback-min", "is not below feedback-max. Lower it.");
    }
  }

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    problem.require(Criterion.Type.VARIANCE_PENALIZED, Criterion.Type.AVERAGE);
    return new EffortEstimate((long) Scalars.clamp(2e5 * problem.pairs().count(), 2e6, 1e9), 1, 0);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return variant == Variant.PUBLISHED
        ? new PublishedAutomata(problem, run, this)
        : new ImprovedAutomata(problem, run, this);
  }
}
