package dev.monro.input.format;

/**
 * A mistake in a row. Whoever reads part of a file cannot know its line, so the table adds that.
 */
public final class RowError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long position;

  public RowError(long position, String complaint) {
    super(complaint, null, false, false);
    this.position = position;
  }

  public long position() {
    return position;
  }
}
