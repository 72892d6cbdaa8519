package dev.monro.cli;

import dev.monro.experiment.RunBudget;
import dev.monro.experiment.Treatment;
import dev.monro.job.ForEach;
import dev.monro.job.Plan;
import dev.monro.job.Scenario;
import dev.monro.job.SimulationCheck;
import dev.monro.method.Problem;
import dev.monro.report.TextTable;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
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
    // The model may need what the session has unpacked.
    try (SessionProvider sessions = SessionProvider.start(null, job.jars)) {
      print(job.load(sessions));
    }
    return 0;
  }

  private void print(Plan plan) {
    PrintWriter out = spec.commandLine().getOut();
    ForEach keys = plan.forEach();
    for (Scenario<?, ?> scenario : plan.scenarios().stream().limit(MOST_SCENARIOS).toList()) {
      Problem problem = scenario.problem();
      out.println(
          (keys == null
                  ? Wording.printable(scenario.label())
                  : "the first of " + Wording.count(keys.keys().size(), "key"))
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
        RunBudget allowance = treatment.allowance();
        Long budget =
            allowance != null
                ? allowance.observations()
                : sampled ? Long.valueOf((long) treatment.plannedBudget()) : null;
        table.add(
            treatment.label(),
            treatment.type(),
            treatment.replications(),
            sampled && allowance == null ? treatment.plannedIterations() : null,
            budget);
      }
      table.print(out);
      out.println();
    }
    double seconds = Double.NaN;
    if (plan.scenarios().get(0).runsOwnCode()) {
      if (plan.scenarios().size() > 1) {
        out.println(
            "The model is tried with " + Wording.printable(plan.scenarios().get(0).label()) + ".");
      }
      SimulationCheck.Findings findings = SimulationCheck.of(plan.scenarios().get(0).problem());
      findings
          .sentences()
          .forEach(
              sentence ->
                  out.println(
                      sentence
                          .lines()
                          .map(Wording::printable)
                          .collect(Collectors.joining("\n  "))));
      seconds = findings.secondsEach();
    }
    plan.describeObservations().ifPresent(out::println);
    if (!Double.isNaN(seconds)) {
      out.println(duration(plan, seconds));
    }
    plan.remarks().forEach(out::println);
    out.println(
        keys != null
            ? "The job is valid."
            : "The job is valid: "
                + Wording.count(plan.scenarios().size(), "scenario")
                + ", "
                + Wording.count(plan.replications(), "replication")
                + " in all.");
  }

  private static String duration(Plan plan, double each) {
    int cores = Runtime.getRuntime().availableProcessors();
    double seconds = plan.observations() * each / cores;
    if (Double.isInfinite(seconds) && plan.settings().timeLimit() == null) {
      return "One observation takes " + Wording.duration(each) + ".";
    }
    return "One observation takes "
        + Wording.duration(each)
        + (seconds > plan.settings().seconds()
            ? ", so the time limit allows about "
                + Wording.count((long) (plan.settings().seconds() * cores / each), "observation")
            : ", so they should take about " + Wording.duration(seconds))
        + " on this machine's "
        + Wording.count(cores, "core")
        + ".";
  }
}
