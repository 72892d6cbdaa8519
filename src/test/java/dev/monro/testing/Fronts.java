package dev.monro.testing;

import dev.monro.experiment.BudgetedRun;
import dev.monro.experiment.FrontJudge;
import dev.monro.experiment.Host;
import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.optimize.NamedOutputs;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.TradeOff;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.result.ResultTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Runs a trade-off with no Spark, and measures its points on their true means. */
public final class Fronts {
  private Fronts() {}

  /** Returns the points of the front that the default optimizer reports. */
  public static List<double[]> solve(FrontCases.FrontCase own, long seed) {
    TradeOff tradeOff = TradeOff.of(own.objectives(), List.of(Goal.MINIMIZE), own.parameters());
    SimulationProblem problem =
        new SimulationProblem(
                new NamedOutputs(own.model(), tradeOff.objectives().get(0)),
                own.parameters(),
                Goal.MINIMIZE)
            .trading(tradeOff);
    TrustRegion method = new TrustRegion(1);
    Map<Object, List<Double>> points = new TreeMap<>();
    try (LocalWorkers workers = new LocalWorkers(1, true)) {
      FrontJudge judge = new FrontJudge(problem);
      BudgetedRun run =
          judge.start(
              new Treatment<>(
                  0,
                  "",
                  "",
                  method,
                  new StoppingRule(null, null, null, null),
                  method.effort(problem),
                  seed,
                  1,
                  new RunBudget((long) own.budget(), null, false, 1)),
              0,
              Host.on(workers));
      judge.judge(
          run,
          run.finish(),
          (table, cells) -> {
            if (table == ResultTable.POINTS && cells[2].equals("parameter")) {
              points.computeIfAbsent(cells[1], fresh -> new ArrayList<>()).add((Double) cells[4]);
            }
          });
    }
    return points.values().stream().map(point -> Vectors.of(point.size(), point::get)).toList();
  }

  public static double hypervolume(FrontCases.FrontCase own, List<double[]> points) {
    return volume(
        points.stream().map(own.truth()).toList(), own.reference(), own.reference().length - 1);
  }

  /** Cuts the dominated region into slices along one objective after another. */
  public static double volume(List<double[]> costs, double[] reference, int axis) {
    List<double[]> sorted =
        costs.stream()
            .filter(own -> own[axis] < reference[axis])
            .sorted(Comparator.comparingDouble(own -> own[axis]))
            .toList();
    return axis == 0
        ? sorted.stream().limit(1).mapToDouble(own -> reference[0] - own[0]).sum()
        : IntStream.range(0, sorted.size())
            .mapToDouble(
                k ->
                    ((k + 1 < sorted.size() ? sorted.get(k + 1) : reference)[axis]
                            - sorted.get(k)[axis])
                        * volume(sorted.subList(0, k + 1), reference, axis - 1))
            .sum();
  }
}
