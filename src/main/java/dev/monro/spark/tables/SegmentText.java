package dev.monro.spark.tables;

import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * The lines of a segment as characters. Spark hands over each line's bytes as they are, whatever
 * their encoding.
 */
final class SegmentText extends Reader {
  private final Segment segment;
  private final CharsetDecoder decoder;
  private String line = "";
  private int done;
  private boolean quoted;
  private boolean failed;

  SegmentText(Segment segment, Charset charset) {
    this.segment = segment;
    this.decoder = charset.newDecoder();
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int filled = 0;
    while (filled < length && (done < line.length() || nextLine())) {
      int count = Math.min(length - filled, line.length() - done);
      line.getChars(done, done + count, buffer, offset + filled);
      done += count;
      filled += count;
    }
    return filled == 0 && length > 0 ? -1 : filled;
  }

  private boolean nextLine() throws IOException {
    InternalRow record;
    try {
      record = failed ? null : segment.next();
    } catch (Exception e) {
      // The parser would take anything else for a mistake in the row, and the end of a truncated
      // file for the end of the text.
      throw new IOException(e);
    }
    if (record == null) {
      if (quoted && !failed) {
        segment.report(Segment.Trouble.OPEN_QUOTE);
      }
      return false;
    }
    String text;
    try {
      text = decoder.decode(ByteBuffer.wrap(record.getUTF8String(0).getBytes())).toString();
    } catch (CharacterCodingException e) {
      failed = true;
      segment.report(Segment.Trouble.UNDECODABLE);
      return false;
    }
    line =
        text.substring(
                text.startsWith("\ufeff") ? 1 : 0, text.length() - (text.endsWith("\r") ? 1 : 0))
            + "\n";
    done = 0;
    for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
      quoted = !quoted;
    }
    return true;
  }

  @Override
  public void close() {}
}
