package dev.monro.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.report.Csv;
import dev.monro.report.TextTable;
import dev.monro.result.Result;
import dev.monro.settings.Wording;
import dev.monro.spark.ResultQuery;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sql", description = "Query a result; its tables are views.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class SqlCommand implements Callable<Integer> {
  private static final int MOST_TABLE_ROWS = 100_000;

  enum Format {
    TABLE,
    CSV,
    JSON
  }

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(index = "0", paramLabel = "DIR", description = "The result folder.")
  String folder;

  @Parameters(index = "1", paramLabel = "QUERY", description = "A Spark SQL query.")
  String query;

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "How to print the rows; table by default.")
  Format format = Format.TABLE;

  @Override
  public Integer call() {
    Result result = Result.open(Location.of(folder));
    PrintWriter out = spec.commandLine().getOut();
    try (SessionProvider sessions = SessionProvider.withoutCatalog()) {
      ResultQuery.answer(
          sessions,
          result,
          query,
          answer -> {
            switch (format) {
              case TABLE -> table(answer, out);
              case CSV -> {
                out.print(Csv.line(answer.columns()));
                answer.rows().forEach(row -> out.print(Csv.line(row)));
              }
              case JSON -> json(answer, out);
            }
          });
    }
    return 0;
  }

  private void table(ResultQuery.Answer answer, PrintWriter out) {
    List<List<@Nullable Object>> rows = answer.rows().limit(MOST_TABLE_ROWS + 1).toList();
    TextTable table = new TextTable(answer.columns().toArray(String[]::new));
    rows.stream().limit(MOST_TABLE_ROWS).forEach(row -> table.add(row.toArray()));
    table.print(out);
    if (rows.size() > MOST_TABLE_ROWS) {
      spec.commandLine()
          .getErr()
          .println(
              "These are the first "
                  + Wording.count(MOST_TABLE_ROWS, "row")
                  + ". --format csv prints all.");
    }
  }

  private static void json(ResultQuery.Answer answer, PrintWriter out) {
    ObjectMapper json = new ObjectMapper();
    Iterator<List<@Nullable Object>> rows = answer.rows().iterator();
    out.println("[");
    while (rows.hasNext()) {
      List<@Nullable Object> row = rows.next();
      Map<String, @Nullable Object> named = new LinkedHashMap<>();
      for (int i = 0; i < row.size(); i++) {
        String column = answer.columns().get(i);
        named.put(named.containsKey(column) ? column + "_" + (i + 1) : column, row.get(i));
      }
      out.println("  " + json.valueToTree(named) + (rows.hasNext() ? "," : ""));
    }
    out.println("]");
  }
}
