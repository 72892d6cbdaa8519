package dev.monro.experiment;

/** A moment on this JVM's clock. */
public record Deadline(long nanos) {
  private static final double CENTURY = 3e9;

  public static Deadline in(double seconds) {
    return new Deadline(System.nanoTime() + (long) (Math.min(seconds, CENTURY) * 1e9));
  }

  public static Deadline never() {
    return in(CENTURY);
  }

  public double secondsLeft() {
    return (nanos - System.nanoTime()) / 1e9;
  }

  boolean isNever() {
    return secondsLeft() > CENTURY / 2;
  }
}
