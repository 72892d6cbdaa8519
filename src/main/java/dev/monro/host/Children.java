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
final class Children {
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final Set<Child> ALL = ConcurrentHashMap.newKeySet();
  private static final Deque<Idle> IDLE = new ArrayDeque<>();

  private static volatile boolean ending;

  private record Idle(UUID model, Child child, long since) {}

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  ending = true;
                  retire(0);
                  ALL.forEach(Child::kill);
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

  private Children() {}

  /**
   * Throws if the JVM is ending: a simulator that dies then is not at fault, and Spark should do
   * its task again.
   */
  static void stopIfEnding() {
    if (ending) {
      throw new CancellationException("the JVM is shutting down");
    }
  }

  static Child take(UUID model, Supplier<Child> start) {
    stopIfEnding();
    synchronized (IDLE) {
      for (Iterator<Idle> waiting = IDLE.iterator(); waiting.hasNext(); ) {
        Idle idle = waiting.next();
        if (idle.model.equals(model)) {
          waiting.remove();
          return idle.child;
        }
      }
    }
    Child child = start.get();
    ALL.add(child);
    return child;
  }

  static void giveBack(UUID model, Child child) {
    synchronized (IDLE) {
      IDLE.addFirst(new Idle(model, child, System.nanoTime()));
    }
  }

  static void discard(Child child) {
    child.kill();
    ALL.remove(child);
  }

  /** Ends the processes that have been idle this long. */
  static void retire(long nanos) {
    List<Child> old = new ArrayList<>();
    synchronized (IDLE) {
      while (!IDLE.isEmpty() && System.nanoTime() - IDLE.getLast().since >= nanos) {
        old.add(IDLE.removeLast().child);
      }
    }
    old.forEach(Child::close);
    old.forEach(ALL::remove);
  }
}
