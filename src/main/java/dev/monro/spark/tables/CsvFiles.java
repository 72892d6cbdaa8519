package dev.monro.spark.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.input.format.CsvLayout;
import dev.monro.input.format.CsvRows;
import dev.monro.input.format.Partitions;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TextFile;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.jspecify.annotations.Nullable;

/**
 * Large or compressed text, or a folder of parts. Spark's text reader splits and unpacks it, and
 * executors parse the lines by the rules of a small file, which Spark's CSV reader does not share.
 */
final class CsvFiles extends DistributedTable {
  private static final long UNSPLIT_BYTES = 1L << 44;

  private final TextFile first;
  private final TableFiles files;
  private final Partitions partitions;
  private final Consumer<String> notes;
  private CsvLayout layout;
  private Charset charset;
  private boolean assumed;
  private boolean split = true;

  CsvFiles(
      SessionProvider sessions,
      TableFiles files,
      List<String> wanted,
      @Nullable Charset encoding,
      Consumer<String> notes)
      throws IOException {
    super(sessions, files);
    this.files = files;
    this.first = TextFile.of(firstWithText(files), encoding);
    this.layout = CsvLayout.of(first, wanted);
    this.partitions = Partitions.of(files);
    this.notes = notes;
    this.charset = first.charset();
    this.assumed = encoding == null && first.markLength() == 0 && charset.equals(UTF_8);
    if (first.isGuessed()) {
      notes.accept(TextFile.guessNote(files.root()));
    }
  }

  /** A part without rows may have no header either. */
  private static Location firstWithText(TableFiles files) throws IOException {
    for (Location file : files.files()) {
      if (!TextFile.isEmpty(file)) {
        return file;
      }
    }
    return files.files().get(0);
  }

  @Override
  List<Query> queries() {
    DataFrameReader reader = session.read();
    if ("\n".getBytes(charset).length > 1) {
      reader.option("encoding", charset.name()).option("lineSep", "\n");
    }
    CsvLayout own = layout;
    Partitions folders = partitions;
    String encoding = charset.name();
    return List.of(
        new Query(
            withOrigin(reader.text(patterns(files.files())), Stream.of(column("value"))),
            segment ->
                PartitionedRows.of(
                    new CsvRows(
                        own,
                        new SegmentText(segment, Charset.forName(encoding)),
                        segment.firstPosition(),
                        segment.isTop()),
                    own.header(),
                    folders,
                    segment)));
  }

  @Override
  boolean changesCourse(List<Segment.Extent> extents) {
    for (Segment.Extent extent : extents) {
      if (extent.trouble() == Segment.Trouble.UNDECODABLE) {
        if (!assumed) {
          throw TextFile.undecodable(place(extent.first() + extent.count() - 1), charset);
        }
        assumed = false;
        charset = TextFile.WINDOWS;
        notes.accept(TextFile.guessNote(files.root()));
        return true;
      }
      // A quoted cell may hold a line end, and a split may have fallen there.
      if (extent.trouble() == Segment.Trouble.OPEN_QUOTE
          && split
          && extents.stream().anyMatch(other -> other.offset() > 0)) {
        split = false;
        session.conf().set("spark.sql.files.maxPartitionBytes", UNSPLIT_BYTES);
        session.conf().set("spark.sql.files.openCostInBytes", UNSPLIT_BYTES);
        return true;
      }
    }
    return false;
  }

  @Override
  public void dropHeader(Predicate<String> kind) throws IOException {
    layout = layout.withoutHeader(first, kind);
    forgetSegments();
  }

  @Override
  public List<String> header() {
    return PartitionedRows.header(layout.header(), partitions);
  }

  @Override
  public String headerPlace() {
    return files.files().get(0) + ":" + layout.headerLine();
  }

  @Override
  public char delimiter() {
    return layout.delimiter();
  }

  @Override
  String separator() {
    return ":";
  }
}
