package dev.monro.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** A text file in whichever encoding it was saved. */
public record TextFile(Location file, Charset charset, int markLength) {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /**
   * Finds the encoding: by a byte-order mark, else UTF-16 by its zero bytes, else UTF-8 if valid,
   * else Windows-1252.
   */
  public static TextFile of(Location file) throws IOException {
    String head;
    try (InputStream in = file.open()) {
      head = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1);
    }
    if (head.startsWith("\u00ff\u00fe\0\0")) {
      return new TextFile(file, Charset.forName("UTF-32LE"), 4);
    }
    if (head.startsWith("\0\0\u00fe\u00ff")) {
      return new TextFile(file, Charset.forName("UTF-32BE"), 4);
    }
    if (head.startsWith("\u00ff\u00fe")) {
      return new TextFile(file, StandardCharsets.UTF_16LE, 2);
    }
    if (head.startsWith("\u00fe\u00ff")) {
      return new TextFile(file, StandardCharsets.UTF_16BE, 2);
    }
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return new TextFile(file, UTF_8, 3);
    }
    if (head.startsWith("PK\3\4")
        || head.startsWith("\u00d0\u00cf\21\u00e0")
        || head.startsWith("\37\u008b")) {
      throw new BadInputException(
          file
              + ": this is a workbook or an archive, not text. Unpack it, or save the sheet as"
              + " CSV.");
    }
    long evenZeros =
        IntStream.range(0, head.length()).filter(i -> i % 2 == 0 && head.charAt(i) == 0).count();
    long oddZeros = head.chars().filter(c -> c == 0).count() - evenZeros;
    if (Math.abs(evenZeros - oddZeros) > head.length() / 8) {
      return new TextFile(
          file, oddZeros > evenZeros ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, 0);
    }
    if (evenZeros + oddZeros > 0) {
      throw new BadInputException(file + ": this is not a text file. Save it as UTF-8 text.");
    }
    TextFile utf8 = new TextFile(file, UTF_8, 0);
    return utf8.decodes() ? utf8 : new TextFile(file, WINDOWS, 0);
  }

  /** Returns whether the encoding is a guess, which the user should hear of. */
  boolean isGuessed() {
    return charset.equals(WINDOWS);
  }

  private boolean decodes() throws IOException {
    try (Reader reader = open()) {
      reader.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Returns the characters after the byte-order mark, with every line ending as a line feed. */
  Reader open() throws IOException {
    InputStream in = file.open();
    in.skipNBytes(markLength);
    return new LineFeeds(new InputStreamReader(in, charset.newDecoder()));
  }

  public String read() throws IOException {
    try (Reader reader = open()) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (CharacterCodingException e) {
      throw undecodable();
    }
  }

  BadInputException undecodable() {
    return new BadInputException(
        file + ": this is not valid " + charset + " text. Save it again as UTF-8.");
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
}
