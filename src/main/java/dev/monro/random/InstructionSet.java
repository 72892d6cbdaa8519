package dev.monro.random;

import java.lang.management.ManagementFactory;

/** The twin kernels, which give the same bits. Internal. */
public enum InstructionSet {
  VECTOR,
  SCALAR;

  /**
   * The vector kernel where its module and wide enough registers exist, unless {@code
   * -Dmonro.kernel=scalar}.
   */
  public static final InstructionSet BEST =
      !"scalar".equals(System.getProperty("monro.kernel"))
              && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
              && hasOptimizingCompiler()
              && VectorVariateKernel.fitsThisProcessor()
          ? VECTOR
          : SCALAR;

  /** Whether {@code -Dmonro.kernel=vector} asks for that kernel even before it is compiled. */
  public static final boolean IS_FORCED = "vector".equals(System.getProperty("monro.kernel"));

  VariateKernel variates() {
    return this == VECTOR ? new VectorVariateKernel() : new ScalarVariateKernel();
  }

  /** Without it, vectors are objects on the heap, and far slower than scalars. */
  private static boolean hasOptimizingCompiler() {
    return System.getProperty("java.vm.info", "").contains("mixed mode")
        && !System.getProperty("java.vm.info", "").contains("emulated-client")
        && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .noneMatch(option -> option.matches("-XX:TieredStopAtLevel=[0-3]"));
  }
}
