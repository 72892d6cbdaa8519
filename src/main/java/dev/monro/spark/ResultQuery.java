package dev.monro.spark;

import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;

/** A SQL query that reads a result's tables and nothing else, and changes nothing. */
public final class ResultQuery {
  private static final Pattern DESCRIPTION =
      Pattern.compile("(?is)\\s*(show\\s+(tables|views|columns)|desc(ribe)?)\\b.*");

  /** What calls a Java method or starts a program, as it stands in a plan's JSON. */
  private static final Pattern CODE =
      Pattern.compile(
          "\"class\":\"[\\w.]+\\.(CallMethodViaReflection|TryReflect|ScriptTransformation)\"");

  private ResultQuery() {}

  /** The answer to a query. Its cells are numbers, booleans, strings or null. */
  public record Answer(List<String> columns, Stream<List<@Nullable Object>> rows) {}

  public static void answer(
      SessionProvider sessions, Result result, String sql, Consumer<Answer> reader) {
    SparkSession session = sessions.session();
    session.conf().set("spark.sql.shuffle.partitions", session.sparkContext().defaultParallelism());
    session.conf().set("spark.sql.runSQLOnFiles", "false");
    session.conf().set("spark.sql.variable.substitute", "false");
    String query = sql.replaceFirst("[\\s;]+$", "");
    boolean description = DESCRIPTION.matcher(query).matches();
    for (ResultTable table : ResultTable.values()) {
      if (description || query.toLowerCase(Locale.ROOT).contains(table.label())) {
        ResultDataFrames.read(session, result, table).createOrReplaceTempView(table.label());
      }
    }
    try {
      // In parentheses, only a query parses: nothing can be inserted or dropped.
      Dataset<Row> answer = session.sql(description ? query : "(" + query + "\n)");
      if (!description && CODE.matcher(answer.queryExecution().analyzed().toJSON()).find()) {
        throw new BadInputException(
            "The query would run code, by reflect, java_method or TRANSFORM. Write one SELECT"
                + " without them.");
      }
      reader.accept(
          new Answer(
              List.of(answer.columns()),
              StreamSupport.stream(((Iterable<Row>) answer::toLocalIterator).spliterator(), false)
                  .map(ResultQuery::cells)));
    } catch (Exception e) {
      // Scala throws its checked exceptions undeclared.
      if (!(e instanceof SparkThrowable)) {
        throw e;
      }
      String cause =
          String.valueOf(e.getMessage())
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElse("")
              .replaceFirst("(?s)\\s*SQLSTATE.*", "");
      throw new BadInputException(
          "The query failed: "
              + Wording.printable(cause)
              + "\nWrite one SELECT over the tables "
              + Wording.some(ResultTable.labels(), 30)
              + "; DESCRIBE finals lists a table's columns.");
    }
  }

  private static List<@Nullable Object> cells(Row row) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int i = 0; i < row.size(); i++) {
      Object cell =
          !row.isNullAt(i) && row.schema().fields()[i].dataType() instanceof ArrayType
              ? row.getList(i)
              : row.get(i);
      cells.add(
          cell == null || cell instanceof Number || cell instanceof Boolean
              ? cell
              : cell.toString());
    }
    return cells;
  }
}
