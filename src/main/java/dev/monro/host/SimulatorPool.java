package dev.monro.host;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The simulator processes of this JVM. Threads share them; one that has been idle for a while ends,
 * and all end with the JVM.
 */
final class SimulatorPool {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final Set<SimulatorProcess> ALL = ConcurrentHashMap.newKeySet();
  private static final Deque<Idle> IDLE = new ArrayDeque<>();

  private static volatile boolean ending;

  private record Idle(UUID model, SimulatorProcess simulator, long since) {}

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  ending = true;
                  retire(0);
                  ALL.forEach(SimulatorProcess::kill);
                }));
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

  /**
   * Throws if the JVM is ending: a simulator that dies then is not at fault, and Spark should do
   * its task again.
   */
  static void stopIfEnding() {
    if (ending) {
      throw new CancellationException("the JVM is shutting down");
    }
  }

  static SimulatorProcess acquire(UUID model, Supplier<SimulatorProcess> start) {
    stopIfEnding();
    synchronized (IDLE) {
      for (Iterator<Idle> waiting = IDLE.iterator(); waiting.hasNext(); ) {
        Idle idle = waiting.next();
        if (idle.model.equals(model)) {
          waiting.remove();
          return idle.simulator;
        }
      }
    }
    SimulatorProcess simulator = start.get();
    ALL.add(simulator);
    return simulator;
  }

  static void release(UUID model, SimulatorProcess simulator) {
    synchronized (IDLE) {
      IDLE.addFirst(new Idle(model, simulator, System.nanoTime()));
    }
  }

  static void discard(SimulatorProcess simulator) {
    simulator.kill();
    ALL.remove(simulator);
  }

  /** Ends the processes that have been idle this long. */
  static void retire(long nanos) {
    List<SimulatorProcess> old = new ArrayList<>();
    synchronized (IDLE) {
      while (!IDLE.isEmpty() && System.nanoTime() - IDLE.getLast().since >= nanos) {
        old.add(IDLE.removeLast().simulator);
      }
    }
    old.forEach(SimulatorProcess::close);
    old.forEach(ALL::remove);
  }
}
