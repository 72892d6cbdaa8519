package dev.monro.spark;

import java.util.UUID;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The Spark jobs that one piece of work starts. Cancelling one of them interrupts its tasks, and
 * those still running at the end are cancelled. The thread's own properties are then put back.
 */
public final class JobScope implements AutoCloseable {
  private static final String INTERRUPT = "spark.job.interruptOnCancel";

  private final SparkContext context;
  private final String tag = "monro-" + UUID.randomUUID();
  private final @Nullable String before;

  public JobScope(SparkSession session) {
    context = session.sparkContext();
    before = context.getLocalProperty(INTERRUPT);
    context.setLocalProperty(INTERRUPT, "true");
    context.addJobTag(tag);
  }

  @Override
  public void close() {
    context.removeJobTag(tag);
    context.setLocalProperty(INTERRUPT, before);
    if (!context.isStopped()) {
      context.cancelJobsWithTag(tag);
    }
  }
}
