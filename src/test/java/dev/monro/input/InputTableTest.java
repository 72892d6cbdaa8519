package dev.monro.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.input.format.DecimalMark;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputTableTest {
  @TempDir Path folder;

  private List<Double> read(byte[] bytes) throws IOException {
    return read(Files.write(folder.resolve("day.csv"), bytes));
  }

  private static List<Double> read(Path file) {
    InputTable table =
        InputTable.open(
            new NamedTable.InFiles(Location.of(file.toString())),
            List.of(),
            List.of("mean calls"),
            TableOptions.AUTO,
            new InputFiles(Location.of("."), Set.of(), TableEngine.NONE));
    int column = table.column("mean calls", "Add it.");
    return table
        .scan(
            row -> {
              List<Double> values = new ArrayList<>();
              while (row.next()) {
                values.add(row.nonNegative(column));
              }
              return values;
            })
        .get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,mean calls\n8,1234.5\n9,0\n",
        "time;mean calls\r\n8;1.234,5\r\n9;0",
        "Time\t MEAN_Calls \r8\t1 234,5\r9\t0\r",
        "Café calls, 2024\n\ntime,Mean Calls,\n\n8,\"1,234.5\",\n,,\n9,0,\n\n",
        "sep=;\ntime;meanCalls\n8;1234,5\n9;0\n",
        "mean calls\n1234,5\n0\n"
      })
  void aFileAsPeopleSaveItReadsLikeACleanOne(String text) throws IOException {
    for (String encoding :
        List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(read(text.getBytes(Charset.forName(encoding))))
          .as(encoding)
          .containsExactly(1234.5, 0.0);
    }
    assertThat(read(("\ufeff" + text).getBytes(UTF_8))).containsExactly(1234.5, 0.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,mean calls/1,2/2,many|:3|not a finite number",
        "t,mean calls/1,-2|:2|negative",
        "t,mean calls//1,/2,3|:3|empty",
        "t;mean calls/1;1.234|:2|could mean",
        "t;mean calls/1;1,5/2;2.5|:3|one way",
        "t,mean calls/1,1,234|:2|3 cells",
        "t,calls/1,2|:1|no column",
        "t,mean calls|:|no rows"
      })
  void whatIsInvalidOrAmbiguousNamesItsLine(String text, String line, String cause) {
    assertThatThrownBy(() -> read(text.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("day.csv" + line, cause);
  }

  @Property(seed = "1", tries = 300)
  void numbersSurviveTheirLocales(
      @ForAll @LongRange(min = -100_000_000_000L, max = 100_000_000_000L) long cents) {
    BigDecimal value = BigDecimal.valueOf(cents, 2);
    assertThat(DecimalMark.POINT.parse(String.format(Locale.US, "%,.2f", value)))
        .isEqualTo(value.doubleValue());
    assertThat(DecimalMark.COMMA.parse(String.format(Locale.GERMANY, "%,.2f", value)))
        .isEqualTo(value.doubleValue());
    assertThat(DecimalMark.COMMA.parse(String.format(Locale.FRANCE, "%,.2f", value)))
        .isEqualTo(value.doubleValue());
  }
}
