package dev.monro.method;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Background work and its cancellation, without checked exceptions. */
public final class Threads {
  private Threads() {}

  /** Returns a thread, not yet started, that does not keep the JVM alive. */
  public static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, "monro-" + name);
    thread.setDaemon(true);
    return thread;
  }

  /** Lets long loops end promptly when their task is cancelled. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
  }

  /** Returns what to throw after an interruption, and leaves the thread marked. */
  public static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("interrupted");
  }

  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new CompletionException(e.getCause());
    }
  }

  /** Returns whether the work ends within so many seconds, and throws what it threw. */
  public static boolean awaits(Future<?> future, double seconds) {
    try {
      future.get((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      await(future);
    }
    return true;
  }
}
