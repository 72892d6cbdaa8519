package dev.monro.input.format;

import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook. A formula gives the value that was saved with it. */
public final class Workbook extends LocalTable {
  private static final long MOST_BYTES = 256 << 20;

  private final Location file;
  private final String sheet;
  private long headerRow;
  private List<String> header;

  private Workbook(Location file, String sheet, long headerRow, List<String> header) {
    this.file = file;
    this.sheet = sheet;
    this.headerRow = headerRow;
    this.header = header;
  }

  /** Opens the named sheet, or else the one visible sheet that has the wanted columns. */
  public static TableSource open(
      Location file, @Nullable String name, List<String> wanted, Consumer<String> notes) {
    if (file.size() > MOST_BYTES) {
      throw new BadInputException(
          file + " is over 256 MB, too large for a workbook. Save the sheet as CSV.");
    }
    HeaderChoice choice = new HeaderChoice(wanted);
    List<Workbook> sheets =
        within(
            file,
            book ->
                book.getSheets()
                    .filter(
                        sheet ->
                            name == null
                                ? sheet.getVisibility() == SheetVisibility.VISIBLE
                                : sheet.getName().strip().equalsIgnoreCase(name.strip()))
                    .map(
                        sheet ->
                            withRows(
                                book,
                                sheet,
                                rows -> findHeader(file, sheet.getName(), rows, choice)))
                    .toList());
    if (sheets.isEmpty()) {
      throw BadInputException.about(
          "sheet",
          (name == null
                  ? "is missing, and no sheet of " + file + " is visible. "
                  : "is " + Wording.quote(name) + ", which " + file + " does not have. ")
              + Wording.suggestion(
                  requireNonNullElse(name, ""),
                  within(file, book -> book.getSheets().map(Sheet::getName).toList())));
    }
    long most =
        sheets.stream().mapToLong(sheet -> choice.matches(sheet.header)).max().orElseThrow();
    List<Workbook> fitting =
        sheets.stream().filter(sheet -> choice.matches(sheet.header) == most).toList();
    if (fitting.size() > 1 && most > 0) {
      throw BadInputException.about(
          "sheet",
          "is missing, and "
              + fitting.size()
              + " sheets of "
              + file
              + " have the columns: "
              + Wording.some(fitting.stream().map(sheet -> sheet.sheet).toList(), 12)
              + ". Name one.");
    }
    if (sheets.size() > 1) {
      notes.accept(
          "The sheet "
              + Wording.quote(fitting.get(0).sheet)
              + " of "
              + file
              + " was read. problem.sheet names another.");
    }
    return fitting.get(0);
  }

  private static Workbook findHeader(
      Location file, String sheet, SheetRows rows, HeaderChoice choice) {
    Workbook best = new Workbook(file, sheet, 1, List.of());
    for (int row = 0; row < HeaderChoice.MOST_TITLE_ROWS && rows.next(); row++) {
      if (choice.prefers(rows.texts(), best.header)) {
        best = new Workbook(file, sheet, rows.position(), rows.texts());
      }
    }
    return best;
  }

  private static <A> A within(Location file, Function<ReadableWorkbook, A> work) {
    try (InputStream in = file.open();
        ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, true))) {
      return work.apply(book);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file
              + ": this is an archive, or a workbook that is not whole. Unpack it, or save it again"
              + " as .xlsx or CSV.");
    }
  }

  private static <A> A withRows(ReadableWorkbook book, Sheet sheet, Function<SheetRows, A> reader) {
    try (Stream<Row> rows = sheet.openStream()) {
      return reader.apply(new SheetRows(rows.iterator(), book.isDate1904()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  <A> A read(Function<Rows, A> reader) {
    return within(
        file,
        book ->
            withRows(
                book,
                book.findSheet(sheet).orElseThrow(),
                rows -> reader.apply(rows.below(headerRow))));
  }

  @Override
  public void dropHeader(Predicate<String> kind) {
    header = TableSource.numbered(header.size());
    headerRow = 0;
    headerRow =
        read(
            rows -> {
              while (rows.next()) {
                if (IntStream.range(0, header.size()).mapToObj(rows::text).anyMatch(kind)) {
                  return rows.position() - 1;
                }
              }
              return 0L;
            });
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public String headerPlace() {
    return place(Math.max(1, headerRow));
  }

  @Override
  public String place(long position) {
    return file + ", sheet " + Wording.quote(sheet) + ", row " + position;
  }
}
