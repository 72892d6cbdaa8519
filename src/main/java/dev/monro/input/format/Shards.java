package dev.monro.input.format;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Numbers that have been dealt into shards, each small enough for memory. */
public interface Shards extends Serializable {
  /** Some of a shard's numbers. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Block(int shard, long[] words) {}

  /** Reads the blocks of one shard, which come in any order. */
  @FunctionalInterface
  interface ShardReader<A> extends Serializable {
    A read(int shard, Iterator<long[]> blocks);
  }

  /** Reads the first so many shards where they lie, and hands over the answers in order. */
  <A> void forEach(int count, ShardReader<A> reader, Consumer<A> each);

  /** Returns whether they lie with Spark, so that only the driver can ask for them. */
  boolean areDistributed();

  static Shards inMemory(Iterator<Block> blocks) {
    Map<Integer, List<long[]>> shards = new HashMap<>();
    blocks.forEachRemaining(
        block ->
            shards.computeIfAbsent(block.shard(), shard -> new ArrayList<>()).add(block.words()));
    return new Shards() {
      @Override
      public <A> void forEach(int count, ShardReader<A> reader, Consumer<A> each) {
        for (int shard = 0; shard < count; shard++) {
          each.accept(reader.read(shard, shards.getOrDefault(shard, List.of()).iterator()));
        }
      }

      @Override
      public boolean areDistributed() {
        return false;
      }
    };
  }
}
