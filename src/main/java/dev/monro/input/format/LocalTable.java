package dev.monro.input.format;

import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** A table that is one segment, read in this process. */
abstract class LocalTable implements TableSource {
  abstract <A> A read(Function<Rows, A> reader);

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public <A> List<A> scan(SerializableFunction<Rows, A> reader) {
    return List.of(read(reader));
  }

  @Override
  public Shards shuffle(int count, SerializableFunction<Rows, Iterator<Shards.Block>> dealer) {
    return read(rows -> Shards.inMemory(dealer.apply(rows)));
  }
}
