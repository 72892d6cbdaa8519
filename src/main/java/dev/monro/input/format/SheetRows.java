package dev.monro.input.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.Wording;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet. A number that is formatted as a date or a time reads as one. */
final class SheetRows implements Rows {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[[^]]*]");
  private static final Pattern BUILT_IN_TIME =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");
  private static final int MOST_DAYS = 2_958_465;

  private final Iterator<Row> rows;
  private final LocalDate dayZero;
  private @Nullable Row row;
  private long above;

  SheetRows(Iterator<Row> rows, boolean from1904) {
    this.rows = rows;
    this.dayZero = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
  }

  SheetRows below(long header) {
    above = header;
    return this;
  }

  @Override
  public boolean next() {
    while (rows.hasNext()) {
      row = rows.next();
      if (position() > above
          && IntStream.range(0, row.getCellCount()).anyMatch(column -> !text(column).isEmpty())) {
        return true;
      }
    }
    return false;
  }

  List<String> texts() {
    return IntStream.range(0, requireNonNull(row).getCellCount()).mapToObj(this::text).toList();
  }

  private @Nullable Cell cell(int column) {
    return requireNonNull(row).hasCell(column) ? row.getCell(column) : null;
  }

  @Override
  public String text(int column) {
    Cell cell = cell(column);
    if (cell == null || cell.getValue() == null) {
      return cell != null && cell.getType() == CellType.ERROR
          ? requireNonNullElse(cell.getRawValue(), "#ERROR")
          : "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return CsvRecords.trim(cell.getValue().toString());
    }
    double days = number.doubleValue();
    if (!isTime(cell) || days < 0 || days > MOST_DAYS) {
      return Wording.number(days, 15);
    }
    LocalDateTime moment = dayZero.atStartOfDay().plusSeconds(Math.round(days * 86_400));
    return days < 1
        ? moment.toLocalTime().toString()
        : format(cell).contains("h") || days % 1 != 0
            ? IsoTime.text(moment)
            : moment.toLocalDate().toString();
  }

  @Override
  public double storedNumber(int column) {
    Cell cell = cell(column);
    return cell != null && cell.getValue() instanceof BigDecimal number && !isTime(cell)
        ? number.doubleValue()
        : Double.NaN;
  }

  private static boolean isTime(Cell cell) {
    return BUILT_IN_TIME.matcher(String.valueOf(cell.getDataFormatId())).matches()
        || format(cell).chars().anyMatch(c -> "ymdhs".indexOf(c) >= 0);
  }

  private static String format(Cell cell) {
    return LITERALS
        .matcher(requireNonNullElse(cell.getDataFormatString(), ""))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  @Override
  public long position() {
    return requireNonNull(row).getRowNum();
  }
}
