package dev.monro.input.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.spark.SessionProvider;
import dev.monro.spark.tables.SparkTables;
import dev.monro.testing.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallTimesTest {
  @TempDir Path folder;

  /** 100 calls of 180 seconds and 300 of 240, beside a total that must not count. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "AHT|180|240",
        "Avg Handle Time|3:00|4:00",
        "avgHandleTime|0:03:00|0:04:00",
        "AHT|00:03|00:04:00",
        "AHT (min)|3|4.0",
        "aht_ms|180000|240000",
        "Average Handling Time|0.00208333|0.00277778",
        "Total Handle Time|18000|20:00:00",
        "Handle Time|18000|72000",
        "Handle Time|180|240",
        "Avg Talk Time,Avg Hold Time,Avg ACW|150,,30|200,:10,30"
      })
  void anIntervalsMeanIsWeightedByTheCallsHandled(String name, String first, String second) {
    Exports export =
        Exports.of(
            folder,
            "Queue,When,Offered,Handled,%s~A,2025-03-03 09:00,400,100,%s~B,2025-03-03 09:00,300,300,%s~Total,2025-03-03 09:00,700,400,%s"
                .formatted(name, first, second, second),
            "");
    CallTimes times = export.callTimes(null).orElseThrow();
    assertThat(times.handling()).containsExactly(new double[] {225}, within(0.01));
    assertThat(times.variation()).isNaN();
    assertThat(times.patience()).isNaN();
    assertThat(export.handleColumns()).containsExactly(name.split(","));
    assertThat(export.notes()).contains("225 seconds over 400 answered calls");
  }

  @Test
  void aQuietPeriodLeansOnTheWholeDay() {
    String table =
        "When,Calls,Mine~2025-03-03 09:00,9999,200~2025-03-03 10:00,0,#DIV/0!~2025-03-03"
            + " 11:00,1,1000";
    assertThat(Exports.of(folder, table, "").callTimes(null)).isEmpty();
    assertThat(Exports.of(folder, table, "").callTimes("mine").orElseThrow().handling())
        .containsExactly(new double[] {200, 200, (1000 + 25 * 200) / 26.0}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ASA|20|200",
        "ASA,Avg Time to Abandon|0:20,0:50|230",
        "Avg Wait,Avg Abandon|20,50|230"
      })
  void patienceIsAllWaitingOverTheHangUps(String names, String cells, double patience) {
    String table =
        "When,Offered,Abandoned,Abandon %," + names + "~2025-03-03 09:00,100,10,10%," + cells;
    CallTimes times = Exports.of(folder, table, "").callTimes(null).orElseThrow();
    assertThat(times.patience()).isEqualTo(patience);
    assertThat(times.handling()[0]).isNaN();
  }

  @Test
  void aUnitThatIsNotGivenIsAskedFor() {
    Exports export = Exports.of(folder, "When,Offered,AHT~2025-03-03 09:00,10,3.7", "");
    assertThatThrownBy(() -> export.callTimes(null))
        .hasMessageContainingAll("h.csv:1", "3.7 seconds", "AHT (min)");
  }

  /**
   * Calls take 150 seconds in one hour and 300 in the next; patience is 120. All are exponential.
   */
  static List<String> calls(int count) {
    SplittableRandom random = new SplittableRandom(1);
    List<String> rows = new ArrayList<>();
    for (int call = 0; call < count; call++) {
      double offered = 60 * random.nextExponential();
      double patience = 120 * random.nextExponential();
      rows.add(
          String.format(
              Locale.ROOT,
              "991103,%d:%02d:31,%.1f,%s,%.1f%n",
              9 + call % 2,
              random.nextInt(60),
              Math.min(offered, patience),
              patience < offered ? "HANG" : "AGENT",
              patience < offered ? 0 : 150 * (1 + call % 2) * random.nextExponential()));
    }
    return rows;
  }

  /** Each tolerance is four standard errors, so a right estimate fails once in 15,000 seeds. */
  @Test
  void aListOfCallsGivesItsLaw() {
    String table = "date,time,q_time,outcome,ser_time~" + String.join("", calls(30_000));
    CallTimes times = Exports.of(folder, table, "period = 1h").callTimes(null).orElseThrow();
    assertThat(times.handling()[0]).isCloseTo(150, within(6.0));
    assertThat(times.handling()[1]).isCloseTo(300, within(12.0));
    assertThat(times.variation()).isCloseTo(1, within(0.03));
    assertThat(times.patience()).isCloseTo(120, within(4.8));
  }

  @Test
  void partsThatSparkReadsGiveWhatTheWholeDoes() throws Exception {
    String header = "date,time,q_time,outcome,ser_time\n";
    List<String> rows = calls(900);
    CallTimes whole =
        Exports.of(folder, header + String.join("", rows), "period = 1h")
            .callTimes(null)
            .orElseThrow();
    for (int part = 0; part < 3; part++) {
      String own = String.join("", rows.subList(300 * part, 300 * part + 300));
      Cli.write(
          Files.createDirectories(folder.resolve("headed")).resolve(part + ".csv"), header + own);
      Cli.write(Files.createDirectories(folder.resolve("bare")).resolve(part + ".csv"), own);
    }
    try (var duck = DriverManager.getConnection("jdbc:duckdb:");
        var statement = duck.createStatement()) {
      statement.execute("copy (from '%1$s/h.csv') to '%1$s/h.parquet'".formatted(folder));
    }
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      SparkTables spark = new SparkTables(sessions);
      for (String name : List.of("headed", "h.parquet")) {
        assertThat(
                new Exports(folder.resolve(name), "period = 1h", spark)
                    .callTimes(null)
                    .orElseThrow())
            .usingRecursiveComparison()
            .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
            .isEqualTo(whole);
      }
      assertThat(new Exports(folder.resolve("bare"), "period = 1h", spark).arrivals().days())
          .map(ArrivalHistory.Day::total)
          .containsExactly(900.0);
    }
  }

  @Test
  void theDurationOfAnAbandonedCallIsNoHandleTime() {
    String table =
        "start,wait,abandoned,duration~2025-03-03 09:00:01,10,N,1:40~2025-03-03 09:00:02,20,Y,0:20"
            + "~2025-03-03 09:00:03,30,N,5:00";
    CallTimes times = Exports.of(folder, table, "period = 1h").callTimes(null).orElseThrow();
    assertThat(times.handling()).containsExactly(200);
    assertThat(times.variation()).isEqualTo(0.5);
    assertThat(times.patience()).isEqualTo(60);
  }
}
