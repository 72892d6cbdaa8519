package dev.monro.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.experiment.Deadline;
import dev.monro.experiment.Evaluator;
import dev.monro.experiment.Host;
import dev.monro.experiment.ObservationRecord;
import dev.monro.experiment.ObservationRows;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.StoringHost;
import dev.monro.host.CallersModel;
import dev.monro.input.TableEngine;
import dev.monro.job.Plan;
import dev.monro.job.PlanRun;
import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowBatch;
import dev.monro.result.StagedTables;
import dev.monro.result.Tables;
import dev.monro.result.aggregate.AggregateWriter;
import dev.monro.storage.Location;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * One search with no Spark, for a program that runs the model itself. They exchange JSON lines. The
 * program sends the job, and is then asked for batches of observations, which it may tell in any
 * order. When it closes the pipe, the search stops with what it was told stored.
 */
public final class PipeSearch implements PlanRun.Engine {
  private static final List<ResultTable> SENT =
      List.of(
          ResultTable.FINALS,
          ResultTable.FINDINGS,
          ResultTable.PARAMETERS,
          ResultTable.OUTPUTS,
          ResultTable.CONSTRAINTS,
          ResultTable.NEIGHBOURS,
          ResultTable.FRONT,
          ResultTable.OBSERVATIONS);

  private final BufferedReader in;
  private final PrintWriter out;
  private final Plan plan;

  private PipeSearch(BufferedReader in, PrintWriter out, Plan plan) {
    this.in = in;
    this.out = out;
    this.plan = plan;
  }

  public static void main(String[] none) {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    PrintWriter out =
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, UTF_8)), true);

    try {
      JsonNode request = read(in);
      Location folder = Location.of(request.path("out").asText());
      Plan plan =
          Planner.written(
              request.path("name").asText(),
              request.path("job").asText(),
              Location.of("."),
              TableEngine.NONE,
              List.of(CallersModel.class));
      PipeSearch search = new PipeSearch(in, out, plan);
      plan.remarks().forEach(search::say);
      Manifest manifest = plan.manifest(Map.of(), "");
      Result result =
          request.path("temporary").asBoolean()
              ? new Result(folder, manifest, search.unstored())
              : PlanRun.run(
                  plan,
                  manifest,
                  folder,
                  request.path("overwrite").asBoolean()
                      ? ResultWriter.Mode.OVERWRITE
                      : ResultWriter.Mode.RESUME,
                  search);
      Map<String, Object> tables =
          SENT.stream()
              .collect(Collectors.toMap(ResultTable::label, table -> Events.table(result, table)));
      out.println(Events.text(Map.of("result", Events.finished(result), "tables", tables)));
    } catch (RuntimeException | OutOfMemoryError e) {
      out.println(Events.text(Events.failed(e)));
    }
  }

  private static JsonNode read(BufferedReader in) {
    String line = Uncheck.get(in::readLine);
    if (line == null) {
      throw new CancellationException("the calling program has stopped");
    }
    return Uncheck.get(() -> Events.JSON.readTree(line));
  }

  @Override
  public void say(String line) {
    out.println(Events.text(Map.of("say", line)));
  }

  @Override
  public void replicate(ResultWriter writer, Deadline deadline) {
    if (writer.finished().get(0).isEmpty()) {
      RowBatch rows =
          search(
              plan.scenarios().get(0),
              chunk ->
                  new StoringHost(
                      writer.observations(), chunk, plan.lines().get(0), deadline, this::say),
              writer.observations()::flushIfDue);
      writer.observations().flush();
      writer.journal().add(rows);
    }
  }

  private Tables.Held unstored() {
    Deadline deadline = Deadline.in(plan.settings().seconds());
    SortedMap<Long, @Nullable Object[]> observed = new TreeMap<>();
    Host host =
        new Host() {
          @Override
          public Cluster cluster() {
            return Cluster.LOCAL;
          }

          @Override
          public Deadline deadline() {
            return deadline;
          }

          @Override
          public void store(SimulationProblem problem, ObservationRecord record) {
            observed.put(record.number(), ObservationRows.cells(record, problem));
          }
        };
    Manifest.Line line = plan.lines().get(0);
    Tables.Held tables = new Tables.Held();
    search(plan.scenarios().get(0), chunk -> host, () -> {})
        .unpack(line.scenario(), line.method(), tables::add);
    observed
        .values()
        .forEach(
            cells ->
                tables.add(
                    ResultTable.OBSERVATIONS,
                    Stream.concat(
                            Stream.of(line.scenario(), line.method(), 0), Arrays.stream(cells))
                        .toArray()));
    AggregateWriter.writeLocally(plan.lines(), tables);
    return tables;
  }

  private <P extends Problem, S> RowBatch search(
      Scenario<P, S> scenario, Function<ReplicationChunk<?, ?>, Host> storing, Runnable told) {
    ReplicationChunk<P, S> chunk = new ReplicationChunk<>(scenario.treatments().get(0), 0, 1);
    return chunk.run(scenario.judge(), done -> new Caller(storing.apply(chunk), told));
  }

  @Override
  public void aggregate(StagedTables tables) {
    AggregateWriter.writeLocally(plan.lines(), tables);
  }

  /** Another host, with the calling program as its evaluator. */
  private final class Caller implements Host {
    private final Host storing;
    private final Runnable told;

    /**
     * What goes with the next batch. A point is a list of numbers, in which a choice is its
     * position.
     */
    private final Map<String, Object> news = new HashMap<>();

    Caller(Host storing, Runnable told) {
      this.storing = storing;
      this.told = told;
    }

    @Override
    public Cluster cluster() {
      return Cluster.LOCAL;
    }

    @Override
    public Deadline deadline() {
      return storing.deadline();
    }

    @Override
    public List<ObservationRecord> stored(SimulationProblem problem) {
      return storing.stored(problem);
    }

    @Override
    public void store(SimulationProblem problem, ObservationRecord record) {
      storing.store(problem, record);
    }

    @Override
    public void advance(double share) {
      news.put("progress", share);
    }

    @Override
    public void best(SimulationProblem problem, Search<double[]> search) {
      news.put("best", problem.feasible(search.solution()));
    }

    @Override
    public Evaluator evaluator(SimulationProblem problem) {
      news.putAll(Map.of("progress", 0, "best", problem.start()));
      return (requests, arrived) -> {
        if (!requests.isEmpty()) {
          news.put(
              "ask",
              requests.stream()
                  .map(
                      request ->
                          List.of(
                              request.number(), request.probe().seed(), request.probe().point()))
                  .toList());
          out.println(Events.text(news));
        }
        Map<Long, Evaluator.Request> open =
            requests.stream()
                .collect(
                    Collectors.toMap(
                        Evaluator.Request::number, request -> request, (a, b) -> a, HashMap::new));
        while (!open.isEmpty()) {
          for (JsonNode answer : read(in)) {
            Evaluator.Request request = requireNonNull(open.remove(answer.get(0).asLong()));
            arrived.accept(
                request,
                problem.checked(request.probe().point(), CallersModel.observation(answer.get(1))));
          }
          told.run();
        }
      };
    }
  }
}
