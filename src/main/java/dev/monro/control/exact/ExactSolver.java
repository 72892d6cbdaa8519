package dev.monro.control.exact;

import dev.monro.method.RunContext;
import org.jspecify.annotations.Nullable;

/** A solver whose law is in this JVM. */
abstract class ExactSolver extends CertifyingSolver {
  final SparseLaw law;

  ExactSolver(SparseLaw law, RunContext run, @Nullable Double tolerance) {
    super(law.problem, law.nodes, run, tolerance);
    this.law = law;
  }
}
