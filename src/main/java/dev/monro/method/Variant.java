package dev.monro.method;

/** Which form of a paper's algorithm runs. */
public enum Variant {
  /** The best we can make of it. */
  IMPROVED,
  /** As printed, with misprints mended. */
  PUBLISHED
}
