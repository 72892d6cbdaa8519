package dev.monro.catalog.rbm;

import dev.monro.method.Threads;
import dev.monro.random.InstructionSet;
import java.util.Collections;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Picks the kernel that is faster just now; the two give the same bits. Vector code is a hundred
 * times slower until the JIT has compiled it. So simulations begin on the scalar kernel, while a
 * thread exercises the vector one on a few paths and hands over when it wins.
 */
public final class KernelSelector {
  private static final int PATHS = 64;
  private static final int STEPS = 10;
  private static final StepKernel.Step STEP = new StepKernel.Step(-0.5, 1, 2, 1);
  private static final StepSchedule SCHEDULE =
      new StepSchedule(
          Collections.nCopies(STEPS, new StepSchedule.Period(0, 1, 1)), STEPS, 1, 0, 0);

  /**
   * These timings make the code hot enough to be compiled. Ever longer pauses follow the rest,
   * since on some processors it never wins.
   */
  private static final int BUSY_TIMINGS = 1000;

  private static final int WINS = 3;

  private static final AtomicBoolean BEGUN = new AtomicBoolean();
  private static volatile InstructionSet fastest =
      InstructionSet.IS_FORCED ? InstructionSet.BEST : InstructionSet.SCALAR;

  private KernelSelector() {}

  /** Begins the timing, once in a JVM. */
  static void begin() {
    if (fastest != InstructionSet.BEST && !BEGUN.get() && BEGUN.compareAndSet(false, true)) {
      Threads.daemon("kernel-race", KernelSelector::timeKernels).start();
    }
  }

  public static InstructionSet fastest() {
    begin();
    return fastest;
  }

  private static void timeKernels() {
    long scalar = Long.MAX_VALUE;
    for (int timing = 0, wins = 0; wins < WINS; timing++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(timing - BUSY_TIMINGS));
      scalar = Math.min(scalar, nanos(InstructionSet.SCALAR));
      wins = nanos(InstructionSet.VECTOR) < scalar ? wins + 1 : 0;
    }
    fastest = InstructionSet.VECTOR;
  }

  private static long nanos(InstructionSet kernel) {
    PathBundle paths = new PathBundle(kernel, PATHS, step -> STEP);
    long begun = System.nanoTime();
    paths.simulate(SCHEDULE);
    paths.differentiate(SCHEDULE, new double[1]);
    return System.nanoTime() - begun;
  }
}
