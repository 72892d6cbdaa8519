package dev.monro.input.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;

/** A text file in whichever encoding it was saved. */
public record TextFile(Location file, Charset charset, int markLength, boolean isGuessed) {
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  /** How much of a file is tried as UTF-8 before any of it is used. */
  private static final long MOST_TRIED = 32 << 20;

  public static TextFile of(Location file) throws IOException {
    return of(file, null);
  }

  /**
   * Finds the encoding: by a byte-order mark, else the one given, else UTF-16 by its zero bytes,
   * else UTF-8 if valid, else Windows-1252.
   */
  public static TextFile of(Location file, @Nullable Charset given) throws IOException {
    String head;
    try (InputStream in = bytes(file)) {
      head = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1);
    }
    for (String name : List.of("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", "UTF-8")) {
      String mark =
          new String("\ufeff".getBytes(Charset.forName(name)), StandardCharsets.ISO_8859_1);
      if (head.startsWith(mark)) {
        return new TextFile(file, Charset.forName(name), mark.length(), false);
      }
    }
    if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\21\u00e0")) {
      throw new BadInputException(
          file
              + ": this is an old or a locked workbook, or an archive. Save it as .xlsx without a"
              + " password, or as CSV.");
    }
    if (head.startsWith("\37\u008b")) {
      throw new BadInputException(
          file + ": this is compressed with gzip. End its name in .gz, or unpack it.");
    }
    if (given != null && !given.equals(StandardCharsets.UTF_16)) {
      return new TextFile(file, given, 0, false);
    }
    long evenZeros =
        IntStream.range(0, head.length()).filter(i -> i % 2 == 0 && head.charAt(i) == 0).count();
    long oddZeros = head.chars().filter(c -> c == 0).count() - evenZeros;
    if (Math.abs(evenZeros - oddZeros) > head.length() / 8) {
      return new TextFile(
          file,
          oddZeros > evenZeros ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE,
          0,
          false);
    }
    if (evenZeros + oddZeros > 0) {
      throw new BadInputException(file + ": this is not a text file. Save it as UTF-8 text.");
    }
    TextFile utf8 = new TextFile(file, UTF_8, 0, false);
    return utf8.decodes() ? utf8 : new TextFile(file, WINDOWS, 0, true);
  }

  public static boolean isCompressed(Location file) {
    return file.name().matches("(?s).*\\.(gz|bz2|deflate|snappy|lz4)");
  }

  private static InputStream bytes(Location file) throws IOException {
    if (!isCompressed(file)) {
      return file.open();
    }
    return new CompressionCodecFactory(new Configuration(false))
        .getCodec(new org.apache.hadoop.fs.Path(file.url()))
        .createInputStream(file.open());
  }

  /** Returns what the user should hear when the encoding is a guess. */
  public static String guessNote(Location file) {
    return file
        + " is not UTF-8, so it was read as Windows-1252. If its labels look wrong, set"
        + " problem.encoding, as in windows-1251, GBK or Shift_JIS.";
  }

  private boolean decodes() throws IOException {
    try (Reader reader = open()) {
      long unused = reader.skip(MOST_TRIED);
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Returns the characters after the byte-order mark, with every line ending as a line feed. */
  Reader open() throws IOException {
    InputStream in = bytes(file);
    in.skipNBytes(markLength);
    return new LineFeeds(new InputStreamReader(in, charset.newDecoder()));
  }

  public String read() throws IOException {
    try (Reader reader = open()) {
      return IOUtils.toString(reader);
    } catch (CharacterCodingException e) {
      throw explained(e);
    }
  }

  public static BadInputException undecodable(String place, Charset charset) {
    return new BadInputException(
        place
            + ": this is not valid "
            + charset
            + " text. Save it again as UTF-8, or for a table set problem.encoding, as in"
            + " windows-1251, GBK or Shift_JIS.");
  }

  private static final class LineFeeds extends Reader {
    private final Reader source;
    private boolean afterReturn;

    LineFeeds(Reader source) {
      this.source = source;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int read = source.read(buffer, offset, length);
      int kept = 0;
      for (int i = 0; i < read; i++) {
        char c = buffer[offset + i];
        if (c != '\n' || !afterReturn) {
          buffer[offset + kept++] = c == '\r' ? '\n' : c;
        }
        afterReturn = c == '\r';
      }
      return read <= 0 ? read : kept > 0 ? kept : read(buffer, offset, length);
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }

  BadInputException explained(@Nullable IOException failure) {
    return failure instanceof CharacterCodingException
        ? undecodable(file.toString(), charset)
        : TableSource.unreadable(file, requireNonNull(failure));
  }

  public static boolean isEmpty(Location file) throws IOException {
    try (InputStream in = bytes(file)) {
      return in.read() < 0;
    }
  }
}
