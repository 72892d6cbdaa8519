package dev.monro.settings;

import org.jspecify.annotations.Nullable;

/**
 * A mistake in what the user supplied. The message says where it is and what to do; no stack trace
 * is shown.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final @Nullable String key;

  public BadInputException(String message) {
    this(null, message);
  }

  private BadInputException(@Nullable String key, String message) {
    super(message);
    this.key = key;
  }

  /**
   * Returns a complaint about a setting, for {@link ConfigSection#locatingErrors} to place in the
   * job file.
   */
  public static BadInputException about(String key, String complaint) {
    return new BadInputException(key, complaint);
  }

  @Nullable String key() {
    return key;
  }

  @Override
  public String getMessage() {
    return (key == null ? "" : key + " ") + complaint();
  }

  public String complaint() {
    return String.valueOf(super.getMessage());
  }
}
