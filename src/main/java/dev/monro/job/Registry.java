package dev.monro.job;

import dev.monro.catalog.inventory.LostSales;
import dev.monro.catalog.mortgage.Mortgage;
import dev.monro.catalog.queue.AdmissionQueue;
import dev.monro.catalog.queue.FlowLine;
import dev.monro.catalog.queue.ParallelQueues;
import dev.monro.catalog.rbm.Rbm;
import dev.monro.catalog.value.Inventory;
import dev.monro.catalog.value.InventoryPolicy;
import dev.monro.catalog.value.Merton;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.approximate.Approximate;
import dev.monro.control.exact.Enumeration;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.PolicyIteration;
import dev.monro.control.exact.ValueIteration;
import dev.monro.control.learn.ActorCritic;
import dev.monro.control.learn.LearningAutomata;
import dev.monro.control.learn.PolicySpsa;
import dev.monro.control.learn.QLearning;
import dev.monro.control.learn.Sdpsa;
import dev.monro.control.offline.Cautious;
import dev.monro.evaluate.LeastSquares;
import dev.monro.evaluate.MonteCarlo;
import dev.monro.evaluate.RatioFd;
import dev.monro.evaluate.RatioGlr;
import dev.monro.evaluate.TemporalDifference;
import dev.monro.evaluate.ValueFunction;
import dev.monro.evaluate.ValueProblem;
import dev.monro.experiment.FreshSeedJudge;
import dev.monro.experiment.FrontJudge;
import dev.monro.experiment.HistoryJudge;
import dev.monro.experiment.LogJudge;
import dev.monro.experiment.NetworkJudge;
import dev.monro.experiment.ParameterJudge;
import dev.monro.experiment.PolicyJudge;
import dev.monro.experiment.RolloutJudge;
import dev.monro.experiment.StaffingJudge;
import dev.monro.experiment.ValueFunctionJudge;
import dev.monro.host.ExternalSimulator;
import dev.monro.host.PythonModel;
import dev.monro.input.ModelSettings;
import dev.monro.input.paths.LoggedPaths;
import dev.monro.input.transitions.TransitionTable;
import dev.monro.method.Problem;
import dev.monro.model.ExactObjective;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.TransitionLaw;
import dev.monro.network.BufferNetwork;
import dev.monro.network.FeedbackPolicy;
import dev.monro.network.NetworkProblem;
import dev.monro.network.PolicyGradient;
import dev.monro.optimize.RecordedDays;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.optimize.gradient.FiniteDifference;
import dev.monro.optimize.gradient.Mcgd;
import dev.monro.optimize.gradient.Pathwise;
import dev.monro.optimize.gradient.Spsa;
import dev.monro.optimize.hjb.Hjb;
import dev.monro.optimize.saa.SampleAverage;
import dev.monro.optimize.select.Select;
import dev.monro.optimize.staffing.CheapestRoster;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.roster.Calls;
import dev.monro.roster.Capacity;
import java.util.List;

/**
 * Every model and method. One line here puts it in job files, in {@code monro list} and in the
 * reference page.
 */
public final class Registry {
  public static final List<Class<? extends ModelSettings>> MODELS =
      List.of(
          Rbm.class,
          BufferNetwork.class,
          Calls.class,
          Capacity.class,
          AdmissionQueue.class,
          ParallelQueues.class,
          FlowLine.class,
          Mortgage.class,
          LostSales.class,
          TransitionTable.class,
          Merton.class,
          Inventory.class,
          InventoryPolicy.class,
          LoggedPaths.class,
          ExternalSimulator.class,
          PythonModel.class);

  public static final ProblemKind<SimulationProblem, double[]> SIMULATION =
      new ProblemKind<>(
          "simulation",
          SimulationProblem.class,
          List.of(
              TrustRegion.class,
              Spsa.class,
              Pathwise.class,
              FiniteDifference.class,
              Mcgd.class,
              Hjb.class,
              SampleAverage.class,
              CheapestRoster.class,
              Select.class),
          (problem, budget) ->
              problem.model() instanceof StaffedDays
                  ? CheapestRoster.class
                  : Select.suits(problem, budget)
                      ? Select.class
                      : problem.model() instanceof RecordedDays
                              && problem.dimension() <= SampleAverage.MOST_PARAMETERS
                          ? SampleAverage.class
                          : problem.model() instanceof PathwiseGradient
                                  && !problem.hasIntegers()
                                  && problem.isBox()
                              ? Pathwise.class
                              : TrustRegion.class,
          (problem, settings) ->
              problem.model() instanceof StaffedDays
                  ? new StaffingJudge(problem)
                  : problem.model() instanceof RecordedDays
                      ? new HistoryJudge(problem)
                      : problem.tradeOff() != null
                          ? new FrontJudge(problem)
                          : settings.budgeted()
                              ? new FreshSeedJudge(
                                  problem,
                                  problem.model() instanceof ExactObjective exact ? exact : null,
                                  true)
                              : new ParameterJudge(problem, settings));

  public static final ProblemKind<DecisionProblem, Policy> DECISION =
      new ProblemKind<>(
          "decision process",
          DecisionProblem.class,
          List.of(
              Exact.class,
              Cautious.class,
              ValueIteration.class,
              PolicyIteration.class,
              Enumeration.class,
              ActorCritic.class,
              Sdpsa.class,
              QLearning.class,
              PolicySpsa.class,
              LearningAutomata.class,
              Approximate.class),
          (problem, budget) ->
              problem.isUnlisted()
                  ? Approximate.class
                  : problem.isFittedToData()
                      ? Cautious.class
                      : problem.model() instanceof TransitionLaw
                          ? Exact.class
                          : problem.criterion().riskAversion() != null
                              ? LearningAutomata.class
                              : ActorCritic.class,
          (problem, settings) ->
              problem.isFittedToData()
                  ? new LogJudge(problem, settings)
                  : problem.isUnlisted()
                      ? new RolloutJudge(problem, settings)
                      : new PolicyJudge(problem, settings));

  public static final ProblemKind<ValueProblem, ValueFunction> REWARD =
      new ProblemKind<>(
          "reward process",
          ValueProblem.class,
          List.of(
              LeastSquares.class,
              MonteCarlo.class,
              TemporalDifference.class,
              RatioFd.class,
              RatioGlr.class),
          (problem, budget) -> LeastSquares.class,
          ValueFunctionJudge::new);

  public static final ProblemKind<NetworkProblem, FeedbackPolicy> NETWORK =
      new ProblemKind<>(
          "network",
          NetworkProblem.class,
          List.of(PolicyGradient.class),
          (problem, budget) -> PolicyGradient.class,
          NetworkJudge::new);

  public static final List<ProblemKind<?, ?>> KINDS =
      List.of(SIMULATION, DECISION, REWARD, NETWORK);

  private Registry() {}

  static ProblemKind<?, ?> kindOf(Problem problem) {
    return KINDS.stream()
        .filter(kind -> kind.problem().isInstance(problem))
        .findFirst()
        .orElseThrow();
  }
}
