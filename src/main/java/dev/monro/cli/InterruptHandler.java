package dev.monro.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C into an interruption of the running thread, and lets it store its work before the
 * JVM ends.
 */
final class InterruptHandler implements AutoCloseable {
  private static volatile boolean underWay;

  private final CountDownLatch stored = new CountDownLatch(1);
  private final Thread hook;

  InterruptHandler(Runnable farewell) {
    Thread runner = Thread.currentThread();
    hook =
        new Thread(
            () -> {
              underWay = true;
              runner.interrupt();
              try {
                stored.await(5, TimeUnit.SECONDS);
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
              farewell.run();
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  static boolean isUnderWay() {
    return underWay;
  }

  @Override
  public void close() {
    stored.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      underWay = true;
    }
  }
}
