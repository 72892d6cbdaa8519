package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.experiment.Host;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ObservationRecord;
import dev.monro.experiment.ObservationRows;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Treatment;
import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.ResultTable;
import dev.monro.result.RowBatch;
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
    return new Trial(Planner.parse(job, null));
  }

  public static Trial of(Problem problem, String job) {
    return new Trial(Planner.parse(job, problem));
  }

  public static Trial ofFile(String file, String... settings) {
    return new Trial(Planner.load(Location.of(file), List.of(settings)));
  }

  public static <P> P problem(Class<P> type, String settings) {
    return type.cast(
        Planner.parse("problem {" + settings + "}", null).scenarios().get(0).problem());
  }

  private <P extends Problem, S> void run(Scenario<P, S> scenario) {
    Judge<P, S> judge = scenario.judge();
    for (Treatment<P, S> treatment : scenario.treatments()) {
      IntStream.range(0, treatment.replications())
          .parallel()
          .mapToObj(k -> replicate(judge, treatment, k))
          .toList()
          .stream()
          .flatMap(List::stream)
          .forEach(batch -> batch.unpack(scenario.label(), treatment.label(), this::add));
    }
  }

  private static <P extends Problem, S> List<RowBatch> replicate(
      Judge<P, S> judge, Treatment<P, S> treatment, int k) {
    RowBatch.Builder observations = new RowBatch.Builder();
    Host host =
        new Host() {
          @Override
          public Cluster cluster() {
            return Cluster.LOCAL;
          }

          @Override
          public void store(SimulationProblem problem, ObservationRecord record) {
            observations
                .rowsOf(k)
                .add(ResultTable.OBSERVATIONS, ObservationRows.cells(record, problem));
          }
        };
    return List.of(
        new ReplicationChunk<>(treatment, k, 1).run(judge, done -> host),
        observations.build(0, k, 0, 0, 0));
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
