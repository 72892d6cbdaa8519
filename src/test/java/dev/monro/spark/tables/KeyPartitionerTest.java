package dev.monro.spark.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.input.Key;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyPartitionerTest {
  @ParameterizedTest
  @ValueSource(ints = {16, 31, 32, 33, 64})
  void numberedKeysAreSharedEvenly(int tasks) {
    KeyPartitioner partitioner = new KeyPartitioner(tasks);
    int[] counts = new int[tasks];
    IntStream.range(0, 10_000)
        .forEach(k -> counts[partitioner.getPartition(Key.order(List.of("" + k)))]++);
    assertThat(IntStream.of(counts).max().orElseThrow()).isLessThan(14_000 / tasks);
  }
}
