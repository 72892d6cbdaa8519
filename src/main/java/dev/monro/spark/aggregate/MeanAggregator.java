package dev.monro.spark.aggregate;

import dev.monro.math.ExactMoments;
import dev.monro.stats.Estimate;
import java.nio.ByteBuffer;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.expressions.Aggregator;
import org.apache.spark.sql.functions;

/**
 * A DataFrame aggregation whose partial results merge exactly. It gives an {@link Estimate}, as
 * bytes.
 */
final class MeanAggregator extends Aggregator<Double, ExactMoments, byte[]> {
  private static final long serialVersionUID = 1;

  private MeanAggregator() {}

  static Column of(String column) {
    return functions.udaf(new MeanAggregator(), Encoders.DOUBLE()).apply(functions.col(column));
  }

  static Estimate read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new Estimate(in.getLong(), in.getDouble(), in.getDouble());
  }

  @Override
  public ExactMoments zero() {
    return new ExactMoments();
  }

  @Override
  public ExactMoments reduce(ExactMoments sums, Double value) {
    sums.add(value);
    return sums;
  }

  @Override
  public ExactMoments merge(ExactMoments sums, ExactMoments more) {
    sums.merge(more);
    return sums;
  }

  @Override
  public byte[] finish(ExactMoments sums) {
    return ByteBuffer.allocate(3 * Long.BYTES)
        .putLong(sums.count())
        .putDouble(sums.mean())
        .putDouble(sums.standardError())
        .array();
  }

  @Override
  public Encoder<ExactMoments> bufferEncoder() {
    return Encoders.javaSerialization(ExactMoments.class);
  }

  @Override
  public Encoder<byte[]> outputEncoder() {
    return Encoders.BINARY();
  }
}
