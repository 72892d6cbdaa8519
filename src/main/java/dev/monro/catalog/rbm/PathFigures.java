package dev.monro.catalog.rbm;

import dev.monro.method.FigureSink;
import dev.monro.method.Illustrator;
import dev.monro.optimize.gradient.MarkovSteps;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;

/**
 * Draws a few sample paths about the exact mean, and one more beside its Euler steps and the motion
 * that drives it.
 */
record PathFigures(ReflectedProcess process, StepSchedule schedule)
    implements Illustrator<double[]> {
  private static final int PATHS = 6;
  private static final String SAMPLES = "Sample paths | time | state";
  private static final String TWINS = "One path three ways | time | state";

  @Override
  public void illustrate(double[] drifts, StreamAddress samples, FigureSink figures) {
    double[] means = process.meanStates(drifts);
    MarkovSteps.Paths paths = process.paths(drifts, PATHS);
    RandomStream random = samples.open();
    double free = process.initialState();
    double exact = free;
    double euler = free;
    for (int step = 0; step <= means.length; step++) {
      if (step > 0) {
        paths.advance(step - 1, samples.child(step));
        ReflectedStep law = schedule.transition(step - 1, drifts[step - 1]);
        double move = random.nextGaussian(law.drift(), law.spread());
        free += move;
        exact =
            Math.max(
                exact + move,
                (move
                        + Math.sqrt(
                            move * move
                                + 2 * law.spread() * law.spread() * random.nextExponential()))
                    / 2);
        euler = Math.max(euler + move, 0);
      }
      double time = step * schedule.gain();
      figures.point(
          SAMPLES, "exact mean", "", time, step == 0 ? process.initialState() : means[step - 1]);
      for (int k = 0; k < PATHS; k++) {
        figures.point(SAMPLES, "path " + (k + 1), "", time, paths.states()[k]);
      }
      figures.point(TWINS, "reflected exactly", "", time, exact);
      figures.point(TWINS, "by Euler-Maruyama", "", time, euler);
      figures.point(TWINS, "the motion that drives it", "", time, free);
    }
  }
}
