package dev.monro.method;

/** Which form of a paper's algorithm runs. */
public enum Variant {
  /** The best we can make of it. */
  IMPROVED,
  /** As printed, with misprints mended. */
  PUBLISHED;

  /** What the setting means, for every method that has it. */
  public static final String DOC = "published is the paper's algorithm with its misprints mended.";
}
