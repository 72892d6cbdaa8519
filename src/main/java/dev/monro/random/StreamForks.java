package dev.monro.random;

/**
 * Splits a stream for a single transition, more cheaply than {@link RandomStream#split}. Internal.
 */
public final class StreamForks {
  private StreamForks() {}

  public static RandomStream of(RandomStream parent) {
    return parent.fork();
  }
}
