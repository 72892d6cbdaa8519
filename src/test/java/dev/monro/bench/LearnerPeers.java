package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import burlap.behavior.policy.EpsilonGreedy;
import burlap.behavior.singleagent.learning.tdmethods.QLearning;
import burlap.mdp.core.action.Action;
import burlap.mdp.core.action.UniversalActionType;
import burlap.mdp.core.state.State;
import burlap.mdp.singleagent.SADomain;
import burlap.mdp.singleagent.environment.EnvironmentOutcome;
import burlap.mdp.singleagent.environment.SimulatedEnvironment;
import burlap.mdp.singleagent.model.SampleModel;
import burlap.statehashing.HashableState;
import burlap.statehashing.HashableStateFactory;
import burlap.statehashing.simple.SimpleHashableStateFactory;
import dev.monro.math.Vectors;
import dev.monro.result.ResultTable;
import dev.monro.testing.Trial;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * On-line Q-learning beside BURLAP's, on the admission queue at a discount of 0.9. Both must come
 * within 2% of the optimal values.
 */
final class LearnerPeers {
  private static final int TRANSITIONS = 4_000_000;
  private static final String PROBLEM =
      "problem { model = admission-queue, discount = 0.9 }, replications = 1\n";

  private LearnerPeers() {}

  /** A state that hashes itself, which is the fastest that BURLAP allows. */
  private record Length(int customers) implements State, HashableState {
    @Override
    public List<Object> variableKeys() {
      return List.of("customers");
    }

    @Override
    public Object get(Object key) {
      return customers;
    }

    @Override
    public State copy() {
      return this;
    }

    @Override
    public State s() {
      return this;
    }
  }

  private static double[] burlap(HashableStateFactory hashing) {
    SplittableRandom random = new SplittableRandom(1);
    SADomain domain =
        new SADomain()
            .addActionTypes(new UniversalActionType("admit"), new UniversalActionType("reject"));
    domain.setModel(
        new SampleModel() {
          @Override
          public EnvironmentOutcome sample(State state, Action action) {
            int length = ((Length) state).customers;
            int shut = action.actionName().equals("admit") ? 0 : 1;
            return new EnvironmentOutcome(
                state,
                action,
                new Length(
                    random.nextDouble() < 0.65
                        ? Math.min(10, length + 1 - shut)
                        : Math.max(0, length - 1)),
                -length - 10 * shut,
                false);
          }

          @Override
          public boolean terminal(State state) {
            return false;
          }
        });
    var agent = new QLearning(domain, 0.9, hashing, 0, 0.004);
    agent.setLearningPolicy(new EpsilonGreedy(agent, 0.2));
    SimulatedEnvironment environment = new SimulatedEnvironment(domain, new Length(0));
    for (int episode = 0; episode < TRANSITIONS / 1000; episode++) {
      environment.resetEnvironment();
      agent.runLearningEpisode(environment, 1000);
    }
    return Vectors.of(11, length -> -agent.value(new Length(length)));
  }

  static void run() {
    double[] exact = Trial.of(PROBLEM).numbers(ResultTable.STATE_VALUES, "value");
    Map<String, Double> theirs = new TreeMap<>();
    Map.<String, HashableStateFactory>of(
            "BURLAP, its own hashing",
            new SimpleHashableStateFactory(),
            "BURLAP, custom hashing",
            state -> (Length) state)
        .forEach(
            (name, hashing) -> {
              assertThat(burlap(hashing)).containsExactly(exact, within(0.02 * exact[10]));
              theirs.put(name, Benchmarks.best(() -> burlap(hashing)));
            });
    for (String mode : List.of("online", "synchronous")) {
      String job =
          PROBLEM
              + "methods.q-learning { checkpoints = 1, budget = "
              + TRANSITIONS
              + ", mode = "
              + mode
              + " }";
      assertThat(Trial.of(job).median("value_error")).isLessThan(0.02);
      // The quickest run in as long a time as BURLAP gets, without the scoring.
      DoubleSummaryStatistics runs = new DoubleSummaryStatistics();
      while (runs.getSum() < 4) {
        runs.accept(Trial.of(job).median("seconds"));
      }
      double ours = runs.getMin();
      theirs.forEach(
          (name, seconds) ->
              Benchmarks.ratio("Q-learning, 4e6 transitions, " + mode, ours, name, seconds));
    }
  }
}
