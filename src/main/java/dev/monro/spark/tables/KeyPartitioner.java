package dev.monro.spark.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.apache.spark.Partitioner;

/**
 * Shares keys evenly among tasks. Spark's own partitioner takes {@link String#hashCode}, whose low
 * bits are the same for whole runs of numbered keys.
 */
final class KeyPartitioner extends Partitioner {
  private static final long serialVersionUID = 1;

  private final int tasks;

  KeyPartitioner(int tasks) {
    this.tasks = tasks;
  }

  @Override
  public int numPartitions() {
    return tasks;
  }

  @Override
  public int getPartition(Object key) {
    return Math.floorMod(UUID.nameUUIDFromBytes(((String) key).getBytes(UTF_8)).hashCode(), tasks);
  }
}
