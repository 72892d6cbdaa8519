package dev.monro.cli;

import dev.monro.experiment.Treatment;
import dev.monro.job.ModelCheck;
import dev.monro.job.Plan;
import dev.monro.job.Scenario;
import dev.monro.method.Problem;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check", description = "Validate a job and its inputs and print the plan.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
  private static final int MOST_SCENARIOS = 20;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Mixin JobOptions job;

  @Override
  public Integer call() {
    job.useJars();
    Plan plan;
    try (SessionProvider sessions = SessionProvider.start(null, job.jars)) {
      plan = job.load(sessions);
    }
    PrintWriter out = spec.commandLine().getOut();
    for (Scenario<?, ?> scenario : plan.scenarios().stream().limit(MOST_SCENARIOS).toList()) {
      Problem problem = scenario.problem();
      out.println(
          Wording.printable(scenario.label())
              + ": "
              + scenario.model()
              + ", "
              + problem.size()
              + "; "
              + Wording.key(problem.goal())
              + " the "
              + problem.scoreName());
      TextTable table =
          new TextTable("method", "type", "replications", "iterations", "budget each");
      for (Treatment<?, ?> treatment : scenario.treatments()) {
        boolean sampled = !treatment.effort().isDeterministic();
        table.add(
            treatment.label(),
            treatment.type(),
            treatment.replications(),
            sampled ? treatment.plannedIterations() : null,
            sampled ? (long) treatment.plannedBudget() : null);
      }
      table.print(out);
      out.println();
    }
    if (plan.scenarios().get(0).runsOwnCode()) {
      if (plan.scenarios().size() > 1) {
        out.println(
            "The model is tried with " + Wording.printable(plan.scenarios().get(0).label()) + ".");
      }
      ModelCheck.of(plan.scenarios().get(0).problem()).forEach(out::println);
    }
    plan.notes().forEach(note -> out.println("Note: " + note));
    out.println(
        "The job is valid: "
            + Wording.count(plan.scenarios().size(), "scenario")
            + ", "
            + Wording.count(plan.replications(), "replication")
            + " in all.");
    return 0;
  }
}
