package dev.monro.input.transitions;

import dev.monro.input.format.Rows;
import dev.monro.input.format.SerializableFunction;
import dev.monro.input.format.Shards;
import dev.monro.input.format.TableSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A file that is read in segments of a given length, as Spark reads a large one. */
record CutFile(TableSource whole, int length) implements TableSource {
  @Override
  public <A> List<A> scan(SerializableFunction<Rows, A> reader) {
    return whole
        .scan(
            rows -> {
              List<A> segments = new ArrayList<>();
              Segment segment;
              do {
                segment = new Segment(rows, length);
                segments.add(reader.apply(segment));
              } while (segment.left < 0);
              return segments;
            })
        .get(0);
  }

  private static final class Segment implements Rows {
    private final Rows rows;
    private int left;

    Segment(Rows rows, int length) {
      this.rows = rows;
      this.left = length;
    }

    @Override
    public boolean next() {
      return --left >= 0 && rows.next();
    }

    @Override
    public String text(int column) {
      return rows.text(column);
    }

    @Override
    public long position() {
      return rows.position();
    }
  }

  @Override
  public List<String> header() {
    return whole.header();
  }

  @Override
  public String headerPlace() {
    return whole.headerPlace();
  }

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public Shards shuffle(int count, SerializableFunction<Rows, Iterator<Shards.Block>> dealer) {
    return whole.shuffle(count, dealer);
  }

  @Override
  public String place(long position) {
    return whole.place(position);
  }
}
