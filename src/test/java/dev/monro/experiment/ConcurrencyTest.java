package dev.monro.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.method.Cluster;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ConcurrencyTest {
  private static final String JOB = "budget = 800, concurrency = 16, keep-observations = true";

  private static SimulationProblem valley() {
    return new SimulationProblem(
        (x, random) ->
            Math.pow(x[0] - 3 + random.nextGaussian(), 2) + 2 * Math.pow(x[1] - x[0] / 2, 2),
        List.of(Parameter.of("x", 8, 0, 10), Parameter.of("y", 8, 0, 10)),
        Goal.MINIMIZE);
  }

  @SuppressWarnings("unchecked") // The plan is of a simulation.
  private static double[] solve(SimulationProblem problem, Function<LocalWorkers, Host> hosts) {
    Scenario<SimulationProblem, double[]> scenario =
        (Scenario<SimulationProblem, double[]>) Planner.parse(JOB, problem).scenarios().get(0);
    try (LocalWorkers workers = new LocalWorkers(16, false)) {
      return scenario.judge().start(scenario.treatments().get(0), 0, hosts.apply(workers)).finish();
    }
  }

  /**
   * One observation is held until a later batch has begun, which a search that waited for each
   * batch's slowest would never let happen.
   */
  @Test
  void theSearchGoesOnPastASlowObservationToTheSameAnswer() {
    double[] alone = solve(valley(), workers -> Host.LOCAL);
    assertThat(alone).containsExactly(new double[] {3, 1.5}, within(0.3));

    List<Integer> batches = new CopyOnWriteArrayList<>();
    SimulationProblem problem = valley();
    double[] delayed =
        solve(
            problem,
            workers ->
                new Host() {
                  @Override
                  public Cluster cluster() {
                    return workers;
                  }

                  @Override
                  public Evaluator evaluator(SimulationProblem any) {
                    return (requests, arrived) -> {
                      batches.add(requests.size());
                      int number = batches.size();
                      requests.stream()
                          .limit(requests.size() - 1L)
                          .forEach(
                              request -> arrived.accept(request, problem.observe(request.probe())));
                      for (int waits = 0; number == 3 && batches.size() == 3; waits++) {
                        assertThat(waits).as("the next batch begins").isLessThan(10_000);
                        LockSupport.parkNanos(1_000_000);
                      }
                      requests.stream()
                          .skip(requests.size() - 1L)
                          .forEach(
                              request -> arrived.accept(request, problem.observe(request.probe())));
                    };
                  }
                });
    assertThat(delayed).containsExactly(alone);
    assertThat(batches).hasSizeLessThan(800 / 32);
  }
}
