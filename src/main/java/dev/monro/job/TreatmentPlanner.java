package dev.monro.job;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.DecisionProblem;
import dev.monro.control.approximate.Approximate;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.optimize.select.Select;
import dev.monro.optimize.staffing.CheapestRoster;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Checks a scenario's methods against its problem, and gives each its replications and its share of
 * the budget.
 */
record TreatmentPlanner<P extends Problem, S>(
    ProblemKind<P, S> kind, P problem, JobSettings settings, ConfigSection root) {
  private static final int USUAL_REPLICATIONS = 10;
  private static final double MOST_TRANSITIONS = 1e15;

  /**
   * Returns the treatments, numbered from {@code first}; without labels, that of the best method.
   */
  List<Treatment<P, S>> plan(List<String> labels, int first, boolean ownCode) {
    List<Treatment<P, S>> planned = new ArrayList<>();
    long share =
        requireNonNullElse(settings.budget(), 0L)
            / Math.max(1, labels.size())
            / requireNonNullElse(settings.replications(), 1);
    for (String label :
        labels.isEmpty()
            ? List.of(RegistryEntries.of(kind.best().apply(problem, share)).name())
            : labels) {
      planned.add(treatment(label, first + planned.size(), share));
    }
    RunBudget allowance =
        root.locatingErrors(() -> BudgetShares.of(settings, problem, ownCode, planned));
    planned.replaceAll(treatment -> treatment.with(allowance));
    planned.forEach(
        treatment ->
            root.section("methods")
                .section(treatment.label())
                .locatingErrors(() -> BudgetShares.checkSelection(treatment, settings)));
    return List.copyOf(planned);
  }

  private Treatment<P, S> treatment(String label, int index, long share) {
    ConfigSection section = root.section("methods").section(label);
    Class<? extends Method<P, S>> type = kind.method(problem, share, label, section);
    Method<P, S> method =
        SettingsBinder.bind(
                section,
                type,
                Stream.concat(Stream.of("type"), SettingsBinder.names(StoppingRule.class).stream())
                    .toList())
            .suitedTo(problem);
    StoppingRule stopping = SettingsBinder.pick(section, StoppingRule.class);
    refuseUnfit(method, section);
    EffortEstimate effort = section.locatingErrors(() -> method.effort(problem));
    boolean once =
        effort.isDeterministic()
            || settings.isBudgeted()
            || method instanceof Select
            || method.spreadsItself(problem);
    int replications =
        requireNonNullElse(
            stopping.replications(),
            requireNonNullElse(settings.replications(), once ? 1 : USUAL_REPLICATIONS));
    Treatment<P, S> treatment =
        new Treatment<>(
            index,
            label,
            RegistryEntries.of(type).name(),
            method,
            stopping,
            effort,
            settings.seed(),
            replications,
            null);
    if (treatment.plannedBudget() > MOST_TRANSITIONS) {
      throw root.section("methods")
          .error(
              label,
              "would simulate "
                  + Wording.number(treatment.plannedBudget(), 2)
                  + " transitions in one replication, and the limit is 1e15. Lower its samples,"
                  + " iterations or budget.");
    }
    return treatment;
  }

  private void refuseUnfit(Method<P, S> method, ConfigSection section) {
    if (problem instanceof SimulationProblem simulation) {
      if (simulation.model() instanceof StaffedDays && !(method instanceof CheapestRoster)) {
        throw section.error(
            "type",
            "is a method that cannot hold a target over a history's calls. Use type = auto.");
      }
      simulation
          .beyondMeans()
          .ifPresent(
              what -> {
                if (!(method instanceof TrustRegion) || simulation.candidates() != null) {
                  throw section.error(
                      "type",
                      "is a method that cannot take "
                          + what
                          + ". Use type = trust-region, with bounds in place of any candidates.");
                }
                if (!settings.isBudgeted()) {
                  throw root.error(
                      "budget",
                      "is missing, and "
                          + what
                          + " needs it. Add one at the top, as in budget = 1000.");
                }
              });
      if (!simulation.isBox() && !method.honoursConstraints()) {
        throw section.error(
            "type", "is a method that cannot honour constraints or choices. Use type = auto.");
      }
      if (simulation.candidates() != null && !(method instanceof Select)) {
        throw section.error(
            "type", "is a method that cannot keep to a list of candidates. Use type = select.");
      }
    }
    if (problem instanceof DecisionProblem decision
        && decision.isUnlisted()
        && !(method instanceof Approximate)) {
      throw section.error(
          "type",
          "is a method that needs a list of the model's states, and there are too many. Use type ="
              + " approximate, which takes only budget and iterations.");
    }
  }
}
