package dev.monro.spark.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.monro.input.InputFiles;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.input.demand.DemandTable;
import dev.monro.input.format.TextFile;
import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.streaming.Trigger;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as other programs write them: DuckDB, fastexcel and the JDK. */
class TableFormatsTest {
  private static final String MODEL =
      """
      state,action,next_state,probability,reward,time
      worn,run,worn,0.75,4,1
      worn,run,a/b 50%,0.25,-2,10
      worn,mend,new,1,-3,2
      new,run,new,0.9,10,1
      new,run,worn,0.1,8,3
      a/b 50%,mend,new,1,-20,11
      """;

  private static SessionProvider sessions;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    sessions = SessionProvider.start("local[2]", List.of());
  }

  @AfterAll
  static void stop() {
    sessions.close();
  }

  private Plan plan(String problem) {
    return Planner.load(
        Location.of(Cli.write(folder.resolve("job.conf"), problem).toString()),
        List.of(),
        List.of(),
        new SparkTables(sessions));
  }

  private void copy(String query, String name, String options) throws Exception {
    try (var duck = DriverManager.getConnection("jdbc:duckdb:");
        var statement = duck.createStatement()) {
      statement.execute("set file_search_path = '" + folder + "'");
      statement.execute("copy (" + query + ") to '" + folder.resolve(name) + "' (" + options + ")");
    }
  }

  private void gzip(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      out.write(bytes);
    }
  }

  private DemandTable demand(String name, String encoding, String... orderBy) {
    return DemandTable.read(
        new NamedTable.InFiles(Location.of(folder.resolve(name).toString())),
        "demand",
        orderBy.length == 0 ? null : List.of(orderBy),
        new TableOptions(null, encoding, null),
        20_000,
        new InputFiles(Location.of("."), Set.of(), new SparkTables(sessions)));
  }

  private double gain(String file) {
    return Trial.of(plan("problem { model = table, criterion = average, file = \"" + file + "\" }"))
        .median("score");
  }

  @Test
  void oneModelGivesOneAnswerInEveryFormat() throws Exception {
    // Mending when worn: a cycle is ten steps that earn 98 in 12 units of time, and then -3 in 2.
    double expected = 95 / 14.0;
    Cli.write(folder.resolve("t.csv"), MODEL);
    gzip("t.csv.gz", MODEL.getBytes(UTF_8));
    try (OutputStream out = Files.newOutputStream(folder.resolve("t.xlsx"));
        org.dhatim.fastexcel.Workbook book =
            new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      book.newWorksheet("notes").value(0, 0, "The model is on the next sheet");
      Worksheet sheet = book.newWorksheet("model");
      List<String> lines = MODEL.lines().toList();
      for (int row = 0; row < lines.size(); row++) {
        String[] cells = lines.get(row).split(",", -1);
        for (int i = 0; i < cells.length; i++) {
          if (row > 0 && i > 2) {
            sheet.value(row + 2, i, Double.parseDouble(cells[i]));
          } else {
            sheet.value(row + 2, i, cells[i]);
          }
        }
      }
    }
    copy("from 't.csv'", "t.parquet", "format parquet");
    copy("from 't.csv'", "parts", "format csv, partition_by (time, state)");
    List<String> files =
        new ArrayList<>(List.of("t.csv", "t.csv.gz", "t.xlsx", "t.parquet", "parts"));
    for (String column :
        List.of("state", "action", "next_state", "probability", "reward", "time")) {
      copy("from 't.csv'", "by [" + column + "]", "format parquet, partition_by (" + column + ")");
      files.add("by [" + column + "]");
    }
    assertThat(files)
        .allSatisfy(file -> assertThat(gain(file)).as(file).isCloseTo(expected, within(1e-7)));
  }

  @Test
  void hoursInFoldersAreInTheOrderOfTheHoursAndNoOrderIsGuessed() throws Exception {
    copy(
        "select range as hour, 100 + range as demand from range(12)",
        "day",
        "format parquet, partition_by (hour)");
    assertThat(demand("day", null).arrivals()).hasSize(12).isSorted();
    copy(
        "select (22 + range) % 24 as hour, range * range as rank, range as demand from range(5)",
        "night", "format parquet, partition_by (hour)");
    assertThatThrownBy(() -> demand("night", null)).hasMessageContaining("order-by");
    assertThat(demand("night", null, "rank").arrivals()).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "date '2024-03-05'|2024-03-05",
        "timestamp '2024-03-05 08:30:00'|2024-03-05 08:30",
        "timestamp_ns '2024-03-05 08:30:01'|2024-03-05 08:30:01",
        "timestamp_ms '1969-03-05 08:30:00'|1969-03-05 08:30",
        "timestamptz '2024-03-05 08:30:00+01'|2024-03-05 07:30Z",
        "time '08:30:00'|08:30",
        "200::utinyint|200",
        "4000000000::uinteger|4000000000",
        "18446744073709551615::ubigint|18446744073709551615",
        "12.50::decimal(4, 2)|12.50",
        "12.5::decimal(30, 1)|12.5",
        "0.1::float|0.1",
        "true|true"
      })
  void parquetCellsKeepTheirMeaning(String value, String text) throws Exception {
    copy(
        "select "
            + value
            + " as \"a.b\", [1] as nested, 4000000000::uinteger as demand from range(300)",
        "t.parquet",
        "format parquet");
    DemandTable table = demand("t.parquet", null);
    assertThat(table.labels()).containsOnly(text);
    assertThat(table.arrivals()).containsOnly(4e9);
  }

  @Test
  void aWorkbooksTimesAreTimesAndTwoFittingSheetsNeedAName() throws Exception {
    try (OutputStream out = Files.newOutputStream(folder.resolve("t.xlsx"));
        org.dhatim.fastexcel.Workbook book =
            new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      for (String name : List.of("May", "June")) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.value(0, 0, "from");
        sheet.value(0, 1, "demand");
        sheet.value(1, 0, 8.5 / 24);
        sheet.style(1, 0).format("hh:mm").set();
        sheet.value(1, 1, name.length());
        sheet.style(1, 1).format("0 \"days\"").set();
      }
    }
    assertThatThrownBy(() -> plan("problem { model = capacity, demand = t.xlsx }"))
        .hasMessageContainingAll("problem.sheet", "May, June");
    assertThat(
            ((SimulationProblem)
                    plan("problem { model = capacity, demand = t.xlsx, sheet = june }")
                        .scenarios()
                        .get(0)
                        .problem())
                .parameters())
        .singleElement()
        .extracting(Parameter::name, Parameter::start)
        .containsExactly("08:30", 4.0);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,\u0443\u0442\u0440\u043e",
    "GBK,\u4e0a\u5348",
    "Shift_JIS,\u8868\u793a",
    "UTF-16,\u4e0a\u5348"
  })
  void anEncodingHoldsForSmallFilesAndLarge(String encoding, String label) throws Exception {
    byte[] bytes = ("t;demand\r\n" + label + ";1,5\r\n").getBytes(Charset.forName(encoding));
    Files.write(folder.resolve("t.csv"), bytes);
    gzip("t.csv.gz", bytes);
    assertThat(List.of(demand("t.csv", encoding), demand("t.csv.gz", encoding)))
        .containsOnly(new DemandTable(List.of(label), List.of(1.5)));
  }

  @Test
  void aGuessedEncodingNamesItsKeyEvenWhenALaterPartShowsIt() throws Exception {
    gzip("t/a.csv.gz", "hour,name,demand\n0,x,1\n".getBytes(UTF_8));
    gzip("t/b.csv.gz", "hour,name,demand\n1,caf\u00e9,2\n".getBytes(TextFile.WINDOWS));
    assertThat(plan("problem { model = capacity, demand = t }").notes())
        .anyMatch(note -> note.contains("problem.encoding"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,demand/1,2//2,many",
        "t;demand/1;1.234",
        "t;demand/1;1,5/2;2.5",
        "title//t,demand/\"a/b\",1/1,1,234",
        "t,demand/1,\"2/3,4/5,6",
        "t,demand"
      })
  void aMistakeReadsTheSameOnExecutors(String text) throws Exception {
    Cli.write(folder.resolve("t.csv"), text.replace('/', '\n'));
    gzip("t.csv.gz", text.replace('/', '\n').getBytes(UTF_8));
    assertThatThrownBy(() -> demand("t.csv.gz", null))
        .isInstanceOf(BadInputException.class)
        .hasMessage(
            catchThrowable(() -> demand("t.csv", null)).getMessage().replace("t.csv", "t.csv.gz"));
  }

  @Test
  void damagedAndMismatchedPartsAreRefused() throws Exception {
    gzip(
        "t.csv.gz",
        IntStream.range(0, 19_000)
            .mapToObj(k -> k + ",1\n")
            .collect(Collectors.joining("", "t,demand\n", ""))
            .getBytes(UTF_8));
    Files.write(
        folder.resolve("cut.csv.gz"),
        Arrays.copyOf(Files.readAllBytes(folder.resolve("t.csv.gz")), 30_000));
    assertThatThrownBy(() -> demand("cut.csv.gz", "UTF-8"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot be read");
    gzip("t/a.csv.gz", "t,demand\n0,1\n".getBytes(UTF_8));
    gzip("t/b.csv.gz", "demand,t\n5,1\n".getBytes(UTF_8));
    assertThatThrownBy(() -> demand("t", null))
        .hasMessageContainingAll("b.csv.gz:1", "header differs");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFileOfSeveralSplitsNamesTheTrueLine(boolean quoted) throws Exception {
    // With a line end in each note, the first split ends within quotes.
    String note = quoted ? "\"" + "x".repeat(3000) + "\n\"" : "x".repeat(3000);
    Cli.write(
        folder.resolve("t.csv"),
        "t,demand,note\n" + ("a,1," + note + "\n").repeat(12_000) + "b,-1,\n");
    assertThatThrownBy(() -> demand("t.csv", null))
        .hasMessageContainingAll("t.csv:" + (quoted ? 24_002 : 12_002) + ":", "negative");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json,Delta",
    "metadata/v1.metadata.json,Iceberg",
    ".hoodie/hoodie.properties,Hudi"
  })
  void aTableWithALogIsNotReadAsItsFiles(String log, String format) throws Exception {
    copy(
        "select range as hour, 1 as demand from range(3)",
        "t",
        "format parquet, partition_by (hour)");
    Location.of(folder.resolve("t/" + log).toString()).write("{}");
    assertThatThrownBy(() -> demand("t", null)).hasMessageContainingAll(format, "--jars");
    assertThatThrownBy(() -> demand("t/hour=1", null))
        .hasMessageContaining("Name that table itself");
  }

  @Test
  void aStreamsOutputIsReadByItsLog() throws Exception {
    Files.createDirectory(folder.resolve("in"));
    copy("select range as hour, 1 as demand from range(3)", "in/a.parquet", "format parquet");
    sessions
        .session()
        .readStream()
        .schema("hour long, demand int")
        .parquet(folder.resolve("in").toString())
        .writeStream()
        .trigger(Trigger.AvailableNow())
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .start(folder.resolve("t").toString())
        .awaitTermination();
    copy("select 3::bigint as hour, 99 as demand", "t/uncommitted.parquet", "format parquet");
    assertThat(demand("t", null).arrivals()).containsExactly(1.0, 1.0, 1.0);
  }

  @Test
  void aLogOfSeveralShardsGivesTheSameBitsHoweverItIsStored() throws Exception {
    // The reward is the state, which never changes: so the value at the first of three dates is 3
    // x.
    String log =
        "select range // 3 as path, date '2024-01-01' + (range % 3)::int as time, (range // 3) % 7"
            + " as state, state as reward from range(300000)";
    copy(log, "log.csv", "format csv");
    copy(log, "log", "format parquet, partition_by (time)");
    Trial flat = Trial.of(plan("problem { model = paths, file = log.csv }"));
    assertThat(
            Trial.of(plan("problem { model = paths, file = log }")).rows(ResultTable.COEFFICIENTS))
        .isEqualTo(flat.rows(ResultTable.COEFFICIENTS));
    assertThat(flat.rows(ResultTable.STATE_VALUES, "time", 0))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat((double) row.get("value"))
                    .isCloseTo(3 * (double) row.get("x"), within(1e-6)));
    copy(
        "select 1 as path, range % 2 as time, 1 as state, 1 as reward from range(3000000)",
        "one.parquet", "format parquet");
    assertThatThrownBy(() -> plan("problem { model = paths, file = one.parquet }"))
        .hasMessageContainingAll("one.parquet, row ", "already has time 0");
  }
}
