package dev.monro.host;

import dev.monro.method.Cores;
import dev.monro.method.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The simulator processes of this JVM. Threads share them; one that has been idle for a while ends,
 * and all end with the JVM. A thread that was {@linkplain Cores#granted granted} some cores waits
 * while as many are busy. A task need not, since there is one for each core.
 */
public final class SimulatorPool {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);
  private static final Set<SimulatorProcess> ALL = ConcurrentHashMap.newKeySet();

  /** The latest first. It is also the lock of the counts below. */
  private static final Deque<Idle> IDLE = new ArrayDeque<>();

  private static int busy;

  private static volatile boolean ending;

  private record Idle(UUID model, SimulatorProcess simulator, long since) {}

  static {
    try {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    ending = true;
                    retire(0);
                    ALL.forEach(SimulatorProcess::kill);
                  }));
    } catch (IllegalStateException shuttingDown) {
      ending = true;
    }
    new Timer("monro-simulators", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                retire(IDLE_NANOS);
              }
            },
            1000,
            1000);
  }

  private SimulatorPool() {}

  /** Throws if the JVM is ending: a simulator that dies then is not at fault. */
  static void stopIfEnding() {
    if (ending) {
      throw new CancellationException("the JVM is shutting down");
    }
  }

  /** Returns an idle process of the model, or starts one in the place of another model's. */
  static SimulatorProcess acquire(UUID model, Supplier<SimulatorProcess> start) {
    stopIfEnding();
    Idle taken;
    synchronized (IDLE) {
      while (busy >= Cores.granted().orElse(Integer.MAX_VALUE)) {
        try {
          IDLE.wait();
        } catch (InterruptedException e) {
          throw Threads.interrupted();
        }
      }
      busy++;
      taken =
          IDLE.stream()
              .filter(idle -> idle.model.equals(model))
              .findFirst()
              .orElse(IDLE.peekLast());
      IDLE.remove(taken);
    }
    if (taken != null && taken.model.equals(model) && taken.simulator.isUsable()) {
      return taken.simulator;
    }
    try {
      if (taken != null) {
        end(taken.simulator);
      }
      SimulatorProcess simulator = start.get();
      ALL.add(simulator);
      return simulator;
    } catch (RuntimeException e) {
      free(null);
      throw e;
    }
  }

  static void release(UUID model, SimulatorProcess simulator) {
    boolean usable = simulator.isUsable();
    if (!usable) {
      simulator.kill();
      ALL.remove(simulator);
    }
    free(usable ? new Idle(model, simulator, System.nanoTime()) : null);
  }

  private static void free(@Nullable Idle kept) {
    synchronized (IDLE) {
      if (kept != null) {
        IDLE.addFirst(kept);
      }
      busy--;
      IDLE.notifyAll();
    }
  }

  private static void end(SimulatorProcess simulator) {
    simulator.close();
    ALL.remove(simulator);
  }

  /** Ends the processes that have been idle this long. */
  public static void retire(long nanos) {
    List<SimulatorProcess> old = new ArrayList<>();
    synchronized (IDLE) {
      while (!IDLE.isEmpty() && System.nanoTime() - IDLE.getLast().since >= nanos) {
        old.add(IDLE.removeLast().simulator);
      }
    }
    old.forEach(SimulatorProcess::endInput);
    old.forEach(SimulatorPool::end);
  }
}
