package dev.monro.spark;

import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.settings.BadInputException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** What a task threw, as the driver should see it. */
public final class TaskFailures {
  private TaskFailures() {}

  /** Runs Spark jobs, and throws a task's complaint about the input or the model as it was made. */
  public static <T> T unwrapped(Supplier<T> jobs) {
    try {
      return jobs.get();
    } catch (Exception e) { // Scala throws its checked exceptions undeclared.
      for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
        if (cause instanceof BadInputException || cause instanceof ReplicationFailure) {
          throw (RuntimeException) cause;
        }
        if (cause instanceof InterruptedException) {
          throw Threads.interrupted();
        }
      }
      throw e;
    }
  }
}
