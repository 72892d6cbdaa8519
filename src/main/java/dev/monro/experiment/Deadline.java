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

  /** Returns the end of the first of so many equal turns. */
  public Deadline share(long turns) {
    return isNever() ? this : in(secondsLeft() / (double) turns);
  }

  boolean isNever() {
    return secondsLeft() > CENTURY / 2;
  }
}
