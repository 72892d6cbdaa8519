package dev.monro.spark.tables;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The records of one split of one file, among those of a Spark partition. Each record ends with its
 * file's URL and its split's offset.
 */
final class Segment {
  /** A position is a partition's number, above this many bits for a record's number in it. */
  private static final int RECORD_BITS = 40;

  private final Iterator<InternalRow> records;
  private final UTF8String url;
  private final long offset;
  private final long first;
  private @Nullable InternalRow ahead;
  private long count;
  private boolean ended;
  private Trouble trouble = Trouble.NONE;

  /** What a reader of text found, that calls for reading the files another way. */
  enum Trouble {
    NONE,
    OPEN_QUOTE,
    UNDECODABLE
  }

  /** What the driver needs to know of a segment, to turn a position in it into a line. */
  record Extent(String url, long offset, long first, long count, Trouble trouble)
      implements Serializable {}

  private Segment(Iterator<InternalRow> records, InternalRow head, long first) {
    this.records = records;
    this.ahead = head;
    this.url = head.getUTF8String(head.numFields() - 2).clone();
    this.offset = head.getLong(head.numFields() - 1);
    this.first = first;
  }

  /** Returns a partition's segments. They end with the first that is not read to its end. */
  static Iterator<Segment> in(int partition, Iterator<InternalRow> records) {
    return new Iterator<>() {
      private @Nullable Segment latest;

      @Override
      public boolean hasNext() {
        return latest == null ? records.hasNext() : latest.ended && latest.ahead != null;
      }

      @Override
      public Segment next() {
        latest =
            latest == null
                ? new Segment(records, records.next(), ((long) partition << RECORD_BITS) + 1)
                : new Segment(records, requireNonNull(latest.ahead), latest.first + latest.count);
        return latest;
      }
    };
  }

  /** Returns the next record, which is valid until the one after; null at the end. */
  @Nullable InternalRow next() {
    if (ended) {
      return null;
    }
    InternalRow record = ahead != null ? ahead : records.hasNext() ? records.next() : null;
    ended =
        record == null
            || record.getLong(record.numFields() - 1) != offset
            || !record.getUTF8String(record.numFields() - 2).equals(url);
    ahead = ended ? record : null;
    count += ended ? 0 : 1;
    return ended ? null : record;
  }

  long firstPosition() {
    return first;
  }

  long position() {
    return first + count - 1;
  }

  boolean isTop() {
    return offset == 0;
  }

  String path() {
    return URI.create(url.toString()).getPath();
  }

  void report(Trouble found) {
    trouble = found;
  }

  Extent extent() {
    return new Extent(url.toString(), offset, first, count, trouble);
  }
}
