package dev.monro.method;

import dev.monro.math.Moments;
import dev.monro.math.PartialMoments;
import dev.monro.math.Scalars;
import java.io.Serializable;

/**
 * Independent samples, cut into blocks that can run anywhere. Blocks merge in order into at most
 * {@link #MOST_PARTS} parts, and parts merge as {@link PartialMoments} says, so the result has the
 * same bits wherever the parts ran.
 *
 * @param samples how many there are in all
 * @param blockSize how many make a block; the last may be shorter
 * @param transitions what one sample takes from the budget
 */
public record SampleBatch(long samples, int blockSize, long transitions, Block block)
    implements Serializable {
  private static final int MOST_PARTS = 4096;

  /** Simulates one block. */
  @FunctionalInterface
  public interface Block extends Serializable {
    Moments sample(long index, int count);
  }

  public int parts() {
    return (int) Math.min(MOST_PARTS, Scalars.ceilDiv(samples, blockSize));
  }

  public Moments part(int part) {
    long blocks = Scalars.ceilDiv(samples, blockSize);
    long first = blocks * part / parts();
    long end = blocks * (part + 1) / parts();
    Moments merged = sample(first);
    for (long index = first + 1; index < end; index++) {
      merged = merged.merge(sample(index));
    }
    return merged;
  }

  /** Runs every part on this thread. */
  public Moments whole() {
    if (parts() == 1) {
      return part(0);
    }
    PartialMoments merged = new PartialMoments();
    for (int part = 0; part < parts(); part++) {
      merged.add(part, part(part));
    }
    return merged.whole();
  }

  private Moments sample(long index) {
    Threads.stopIfInterrupted();
    return block.sample(index, (int) Math.min(blockSize, samples - index * blockSize));
  }
}
