package dev.monro.random;

/** Which of the twin kernels this JVM runs. Internal. */
public enum Kernel {
  VECTOR,
  SCALAR;

  /**
   * The vector kernel where its module and wide enough registers exist, unless {@code
   * -Dmonro.kernel=scalar}.
   */
  public static final Kernel ACTIVE =
      !"scalar".equals(System.getProperty("monro.kernel"))
              && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
              && VectorLanes.fitsThisProcessor()
          ? VECTOR
          : SCALAR;
}
