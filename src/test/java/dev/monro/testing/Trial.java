package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.ObservationExecutor;
import dev.monro.experiment.ObservationRecord;
import dev.monro.experiment.ObservationRows;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Scorer;
import dev.monro.experiment.SearchHost;
import dev.monro.experiment.SearchRows;
import dev.monro.experiment.Treatment;
import dev.monro.job.Plan;
import dev.monro.job.Scenario;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.ResultTable;
import dev.monro.result.RowBatch;
import dev.monro.result.RowSink;
import dev.monro.stats.Sample;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A job's replications run in this JVM without Spark, and the rows that they wrote. */
public final class Trial {
  private final Map<ResultTable, List<Map<String, Object>>> tables =
      new EnumMap<>(ResultTable.class);

  private Trial(Plan plan) {
    plan.scenarios().forEach(scenario -> run(scenario));
  }

  public static Trial of(Plan plan) {
    return new Trial(plan);
  }

  public static Trial of(String job) {
    return new Trial(Plan.parse(job, null));
  }

  public static Trial of(Problem problem, String job) {
    return new Trial(Plan.parse(job, problem));
  }

  public static Trial ofFile(String file, String... settings) {
    return new Trial(Plan.load(Location.of(file), List.of(settings)));
  }

  public static <P> P problem(Class<P> type, String settings) {
    return type.cast(Plan.parse("problem {" + settings + "}", null).scenarios().get(0).problem());
  }

  private <P extends Problem, S> void run(Scenario<P, S> scenario) {
    if (scenario.isBudgeted()) {
      search(scenario);
      return;
    }
    Scorer<P, S> scorer = scenario.scorer();
    for (Treatment<P, S> treatment : scenario.treatments()) {
      IntStream.range(0, treatment.replications())
          .parallel()
          .mapToObj(
              k ->
                  new ReplicationChunk<>(treatment, k, 1)
                      .run(scorer, BatchExecutor.LOCAL, done -> {}))
          .toList()
          .forEach(batch -> batch.unpack(scenario.label(), treatment.label(), this::add));
    }
  }

  @SuppressWarnings("unchecked")
  private void search(Scenario<?, ?> scenario) {
    SimulationProblem problem = (SimulationProblem) scenario.problem();
    try (LocalWorkers workers = new LocalWorkers(2, true)) {
      for (Treatment<?, ?> treatment : scenario.treatments()) {
        for (int k = 0; k < treatment.replications(); k++) {
          RowBatch.Builder observations = new RowBatch.Builder();
          RowSink sink = observations.rowsOf(k);
          SearchRows.run(
                  problem,
                  (Treatment<SimulationProblem, double[]>) treatment,
                  k,
                  new SearchHost() {
                    @Override
                    public ObservationExecutor executor() {
                      return workers;
                    }

                    @Override
                    public BatchExecutor batches() {
                      return workers.batches();
                    }

                    @Override
                    public void store(ObservationRecord record) {
                      sink.add(ResultTable.OBSERVATIONS, ObservationRows.cells(record, problem));
                    }
                  })
              .unpack(scenario.label(), treatment.label(), this::add);
          observations.build(0, k, 0, 0, 0).unpack(scenario.label(), treatment.label(), this::add);
        }
      }
    }
  }

  private final Map<ResultTable, List<Column>> columns = new EnumMap<>(ResultTable.class);

  private void add(ResultTable table, Object[] cells) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int i = 0; i < cells.length; i++) {
      row.put(columns.computeIfAbsent(table, ResultTable::columns).get(i).name(), cells[i]);
    }
    tables.computeIfAbsent(table, key -> new ArrayList<>()).add(row);
  }

  /** Returns the rows in which the named columns have the values after them. */
  public List<Map<String, Object>> rows(ResultTable table, Object... where) {
    return tables.getOrDefault(table, List.of()).stream()
        .filter(
            row ->
                IntStream.range(0, where.length / 2)
                    .allMatch(
                        i ->
                            String.valueOf(row.get((String) where[2 * i]))
                                .equals(where[2 * i + 1].toString())))
        .toList();
  }

  public double[] numbers(ResultTable table, String column, Object... where) {
    return rows(table, where).stream()
        .mapToDouble(
            row -> row.get(column) instanceof Number number ? number.doubleValue() : Double.NaN)
        .toArray();
  }

  /** Returns a column of {@code finals}, none of whose replications may have failed. */
  public Sample finals(String column, Object... where) {
    assertThat(rows(ResultTable.FINALS, where))
        .isNotEmpty()
        .filteredOn(row -> row.get("status").equals("failed"))
        .isEmpty();
    return new Sample(Arrays.stream(numbers(ResultTable.FINALS, column, where)));
  }

  public double median(String column, Object... where) {
    return finals(column, where).quantile(0.5);
  }

  public Map<String, Object> first(Object... where) {
    return rows(ResultTable.FINALS, where).get(0);
  }
}
