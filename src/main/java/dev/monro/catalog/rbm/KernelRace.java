package dev.monro.catalog.rbm;

import dev.monro.method.Threads;
import dev.monro.random.Kernel;
import dev.monro.random.StreamAddress;
import dev.monro.random.Variates;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Picks the kernel that is faster just now; the two give the same bits. Vector code is a hundred
 * times slower until the JIT has compiled it. So simulations begin on the scalar kernel, while a
 * thread exercises the vector one on a few paths and hands over when it wins.
 */
final class KernelRace {
  private static final int PATHS = 64;
  private static final int LAPS_PER_HEAT = 10;

  /**
   * These heats make the code hot enough to be compiled. Ever longer pauses follow the rest, since
   * on some processors it never wins.
   */
  private static final int BUSY_HEATS = 1000;

  private static final int WINS = 3;

  private static final AtomicBoolean BEGUN = new AtomicBoolean();
  private static volatile Kernel leader = Kernel.IS_FORCED ? Kernel.BEST : Kernel.SCALAR;

  private KernelRace() {}

  /** Begins the race, once in a JVM. */
  static void begin() {
    if (leader != Kernel.BEST && !BEGUN.get() && BEGUN.compareAndSet(false, true)) {
      Threads.daemon("kernel-race", KernelRace::race).start();
    }
  }

  static Kernel leader() {
    begin();
    return leader;
  }

  private static void race() {
    long scalar = Long.MAX_VALUE;
    for (int heat = 0, wins = 0; wins < WINS; heat++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(heat - BUSY_HEATS));
      scalar = Math.min(scalar, nanos(Kernel.SCALAR));
      wins = nanos(Kernel.VECTOR) < scalar ? wins + 1 : 0;
    }
    leader = Kernel.VECTOR;
  }

  private static long nanos(Kernel kernel) {
    Variates variates = new Variates(StreamAddress.of(0), PATHS, kernel);
    StepKernel steps = StepKernel.of(kernel);
    StepKernel.Step step = new StepKernel.Step(-0.5, 1, 2, 1);
    double[] normals = new double[PATHS];
    double[] exponentials = new double[PATHS];
    double[] states = new double[PATHS];
    double[] costs = new double[PATHS];
    double[] slopes = new double[PATHS];
    long begun = System.nanoTime();
    for (int lap = 0; lap < LAPS_PER_HEAT; lap++) {
      variates.normals(normals);
      variates.exponentials(exponentials);
      steps.advance(step, normals, exponentials, states, costs);
      steps.advanceNoting(step, normals, exponentials, states, costs, slopes);
      steps.retreat(1, 1, 0, costs, slopes);
    }
    return System.nanoTime() - begun;
  }
}
