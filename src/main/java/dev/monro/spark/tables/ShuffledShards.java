package dev.monro.spark.tables;

import dev.monro.input.format.Shards;
import dev.monro.spark.JavaSerialized;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/**
 * Shards in Spark's shuffle files, which every pass reuses. A copy on an executor cannot read them.
 */
final class ShuffledShards implements Shards {
  private static final long serialVersionUID = 1;

  private final transient SparkSession session;
  private final transient JavaRDD<long[]> blocks;

  ShuffledShards(SparkSession session, JavaRDD<long[]> blocks) {
    this.session = session;
    this.blocks = blocks;
  }

  @Override
  public <A> void forEach(int count, ShardReader<A> reader, Consumer<A> each) {
    Waves.collect(
        session,
        blocks.mapPartitionsWithIndex(
            (shard, own) -> List.of(new JavaSerialized<>(reader.read(shard, own))).iterator(),
            false),
        count,
        each);
  }

  @Override
  public boolean areDistributed() {
    return true;
  }
}
