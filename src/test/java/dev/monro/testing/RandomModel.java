package dev.monro.testing;

import com.typesafe.config.ConfigFactory;
import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.math.Vectors;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.JobOutline;
import dev.monro.settings.SettingsBinder;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** A seeded decision process in arrays, indexed by state, action and outcome. */
@SuppressWarnings("ArrayRecordComponent")
public record RandomModel(
    int[][][] next, double[][][] probability, double[][][] reward, double[][][] time)
    implements DecisionProcess, TransitionLaw {
  /** Successors lie within {@code reach} of their state, or anywhere if that is 0. */
  public static RandomModel of(
      long seed, int states, int actions, int outcomes, int reach, boolean timed) {
    RandomStream random = StreamAddress.of(seed).open();
    RandomModel model =
        new RandomModel(
            new int[states][actions][outcomes],
            new double[states][actions][outcomes],
            new double[states][actions][outcomes],
            new double[states][actions][outcomes]);
    for (int s = 0; s < states; s++) {
      for (int a = 0; a < actions; a++) {
        double[] weights = Vectors.of(outcomes, k -> 0.05 + random.nextDouble());
        double total = Arrays.stream(weights).sum();
        for (int k = 0; k < outcomes; k++) {
          model.next[s][a][k] =
              reach == 0
                  ? random.nextInt(states)
                  : Math.max(0, Math.min(states - 1, s - reach + random.nextInt(2 * reach + 1)));
          model.probability[s][a][k] = weights[k] / total;
          model.reward[s][a][k] = 10 * random.nextGaussian();
          model.time[s][a][k] = timed ? 0.2 + 5 * random.nextDouble() : 1;
        }
      }
    }
    return model;
  }

  /** Makes every action able to reach state 0, so that every policy has one recurrent class. */
  public RandomModel unichain() {
    Arrays.stream(next).flatMap(Arrays::stream).forEach(outcomes -> outcomes[0] = 0);
    return this;
  }

  public static Criterion criterion(String settings) {
    return SettingsBinder.bind(
        ConfigSection.root(ConfigFactory.parseString(settings), "test", new JobOutline()),
        Criterion.class,
        List.of());
  }

  public DecisionProblem under(String settings) {
    return new DecisionProblem(this, criterion(settings));
  }

  @Override
  public int states() {
    return next.length;
  }

  @Override
  public int actions(int state) {
    return next[state].length;
  }

  private Move move(int s, int a, int k) {
    return new Move(next[s][a][k], reward[s][a][k], time[s][a][k], 1);
  }

  @Override
  public Move step(int s, int a, RandomStream random) {
    return move(
        s,
        a,
        ProbabilitySimplex.choose(
            probability[s][a], 0, probability[s][a].length, random.nextDouble()));
  }

  @Override
  public void moves(int s, int a, ObjDoubleConsumer<Move> each) {
    for (int k = 0; k < next[s][a].length; k++) {
      each.accept(move(s, a, k), probability[s][a][k]);
    }
  }
}
