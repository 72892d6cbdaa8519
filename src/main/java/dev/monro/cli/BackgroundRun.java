package dev.monro.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.job.Registry;
import dev.monro.method.Threads;
import dev.monro.result.Result;
import dev.monro.result.ResultWriter;
import dev.monro.spark.run.PlanRunner;
import dev.monro.spark.run.ProgressListener;
import dev.monro.spark.tables.SparkTables;
import dev.monro.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * A job on a thread of a Spark driver that Python started, so that Python can follow it and stop
 * it.
 */
public final class BackgroundRun implements ProgressListener {
  private final BlockingQueue<Map<String, ?>> events = new LinkedBlockingQueue<>();
  private final Thread thread;
  private volatile double fraction;
  private volatile String best = "";

  /**
   * Starts it. The request has the job's {@code file}, or else its {@code job} text; the working
   * directory {@code here}; {@code out}; and whether to {@code overwrite}.
   */
  public BackgroundRun(SparkTables tables, String request) {
    thread =
        Threads.daemon(
            "job",
            () -> {
              try {
                events.add(
                    Map.of("result", Events.finished(run(tables, Events.JSON.readTree(request)))));
              } catch (Throwable thrown) { // Scala throws its checked exceptions undeclared.
                events.add(Events.failed(thrown));
              }
            });
    thread.start();
  }

  private Result run(SparkTables tables, JsonNode request) {
    Location here = tables.sessions().locate(request.path("here").asText());
    Plan plan =
        request.hasNonNull("file")
            ? Planner.load(
                here.resolve(request.path("file").asText()), List.of(), List.of(), tables)
            : Planner.written("job", request.path("job").asText(), here, tables, Registry.MODELS);
    plan.remarks().forEach(this::say);
    return PlanRunner.run(
        plan,
        here.resolve(request.path("out").asText()),
        request.path("overwrite").asBoolean()
            ? ResultWriter.Mode.OVERWRITE
            : ResultWriter.Mode.RESUME,
        "",
        tables.sessions(),
        this);
  }

  /** Returns the next event, or after a moment the progress. */
  public String next() throws InterruptedException {
    return Events.text(
        requireNonNullElse(
            events.poll(200, TimeUnit.MILLISECONDS), Map.of("progress", fraction, "best", best)));
  }

  /** Stops it, and waits until its finished work is stored. */
  public void stop() throws InterruptedException {
    thread.interrupt();
    thread.join(TimeUnit.SECONDS.toMillis(10));
  }

  @Override
  public void say(String line) {
    events.add(Map.of("say", line));
  }

  @Override
  public void best(String words) {
    best = words;
  }

  @Override
  public void advance(double share, long finished, long total) {
    fraction = share;
  }
}
