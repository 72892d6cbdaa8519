package dev.monro.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.monro.method.ReplicationFailure;
import dev.monro.report.Report;
import dev.monro.result.PointList;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Column;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;

/** What a run tells the Python package, each as a JSON object. */
final class Events {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  private Events() {}

  static String text(Map<String, ?> event) {
    return Uncheck.get(() -> JSON.writeValueAsString(event));
  }

  /** Writes the report, and returns what a command would print of it. */
  static Map<String, Object> finished(Result result) {
    StringWriter summary = new StringWriter();
    RunSummary.print(result, new PrintWriter(summary));
    Report.Written report = Report.write(result);
    return Map.of(
        "summary",
        (summary + "\n" + String.join("\n", report.answers())).strip(),
        "folder",
        result.folder().url(),
        "report",
        new String(report.page().readBytes(), UTF_8),
        "names",
        ResultTable.labels());
  }

  /** Returns a table's columns, and its rows. */
  static Map<String, Object> table(Result result, ResultTable table) {
    PointList list =
        table.scope() == ResultTable.Scope.PIVOTED
            ? new PointList(table, result.rows(ResultTable.POINTS))
            : null;
    return Map.of(
        "columns",
        (list == null ? table.columns() : list.columns()).stream().map(Column::name).toList(),
        "data",
        (list == null ? result.rows(table).stream().map(ResultRow::cells) : list.rows()).toList());
  }

  static Map<String, Object> failed(Throwable thrown) {
    return Map.of(
        "error",
        thrown instanceof BadInputException || thrown instanceof ReplicationFailure
            ? String.valueOf(thrown.getMessage())
            : String.valueOf(thrown),
        "input",
        thrown instanceof BadInputException);
  }
}
