package dev.monro.catalog.rbm;

import dev.monro.method.Threads;
import dev.monro.random.BulkVariates;
import dev.monro.random.Kernel;
import dev.monro.random.StreamAddress;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Picks the kernel that is faster just now; the two give the same bits. Vector code is a hundred
 * times slower until the JIT has compiled it. So simulations begin on the scalar kernel, while a
 * thread exercises the vector one on a few paths and hands over when it wins.
 */
final class KernelSelector {
  private static final int PATHS = 64;
  private static final int STEPS_PER_TIMING = 10;

  /**
   * These timings make the code hot enough to be compiled. Ever longer pauses follow the rest,
   * since on some processors it never wins.
   */
  private static final int BUSY_TIMINGS = 1000;

  private static final int WINS = 3;

  private static final AtomicBoolean BEGUN = new AtomicBoolean();
  private static volatile Kernel fastest = Kernel.IS_FORCED ? Kernel.BEST : Kernel.SCALAR;

  private KernelSelector() {}

  /** Begins the timing, once in a JVM. */
  static void begin() {
    if (fastest != Kernel.BEST && !BEGUN.get() && BEGUN.compareAndSet(false, true)) {
      Threads.daemon("kernel-race", KernelSelector::timeKernels).start();
    }
  }

  static Kernel fastest() {
    begin();
    return fastest;
  }

  private static void timeKernels() {
    long scalar = Long.MAX_VALUE;
    for (int timing = 0, wins = 0; wins < WINS; timing++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(timing - BUSY_TIMINGS));
      scalar = Math.min(scalar, nanos(Kernel.SCALAR));
      wins = nanos(Kernel.VECTOR) < scalar ? wins + 1 : 0;
    }
    fastest = Kernel.VECTOR;
  }

  private static long nanos(Kernel kernel) {
    BulkVariates variates = new BulkVariates(StreamAddress.of(0), PATHS, kernel);
    StepKernel steps = StepKernel.of(kernel);
    StepKernel.Step step = new StepKernel.Step(-0.5, 1, 2, 1);
    double[] normals = new double[PATHS];
    double[] exponentials = new double[PATHS];
    double[] states = new double[PATHS];
    double[] costs = new double[PATHS];
    double[] slopes = new double[PATHS];
    long begun = System.nanoTime();
    for (int k = 0; k < STEPS_PER_TIMING; k++) {
      variates.normals(normals);
      variates.exponentials(exponentials);
      steps.advance(step, normals, exponentials, states, costs);
      steps.advanceWithSlopes(step, normals, exponentials, states, costs, slopes);
      steps.backpropagate(1, 1, 0, costs, slopes);
    }
    return System.nanoTime() - begun;
  }
}
