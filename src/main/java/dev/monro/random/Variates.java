package dev.monro.random;

/** A source of arrays of standard variates. Internal. */
public interface Variates {
  void normals(double[] out);

  void exponentials(double[] out);
}
