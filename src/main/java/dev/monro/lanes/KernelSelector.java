package dev.monro.lanes;

import dev.monro.method.Threads;
import dev.monro.random.InstructionSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Picks the twin of a kernel that is faster just now; the two give the same bits. Vector code is a
 * hundred times slower until the JIT has compiled it. So simulations begin on the scalar twin,
 * while a thread exercises the vector one and hands over when it wins.
 */
public final class KernelSelector {
  /**
   * These timings make the code hot enough to be compiled. Ever longer pauses follow the rest,
   * since on some processors it never wins.
   */
  private static final int BUSY_TIMINGS = 1000;

  private static final int WINS = 3;

  private final Consumer<InstructionSet> exercise;
  private final AtomicBoolean begun = new AtomicBoolean();
  private volatile InstructionSet fastest =
      InstructionSet.IS_FORCED ? InstructionSet.BEST : InstructionSet.SCALAR;

  /** Takes some microseconds of work that use every loop of the kernel. */
  public KernelSelector(Consumer<InstructionSet> exercise) {
    this.exercise = exercise;
  }

  /** The first call begins the timing. */
  public InstructionSet fastest() {
    if (fastest != InstructionSet.BEST && !begun.get() && begun.compareAndSet(false, true)) {
      Threads.daemon("kernel-race", this::timeKernels).start();
    }
    return fastest;
  }

  private void timeKernels() {
    long scalar = Long.MAX_VALUE;
    for (int timing = 0, wins = 0; wins < WINS; timing++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(timing - BUSY_TIMINGS));
      scalar = Math.min(scalar, nanos(InstructionSet.SCALAR));
      wins = nanos(InstructionSet.VECTOR) < scalar ? wins + 1 : 0;
    }
    fastest = InstructionSet.VECTOR;
  }

  private long nanos(InstructionSet twin) {
    long before = System.nanoTime();
    exercise.accept(twin);
    return System.nanoTime() - before;
  }
}
