package dev.monro.catalog.rbm;

/** The arithmetic of simulated paths. */
public enum Precision {
  SINGLE,
  DOUBLE;

  public static final String DOC =
      "That of the paths behind pathwise gradients and checkpoints. Sums, differences and states"
          + " far above the noise are in doubles either way.";
}
