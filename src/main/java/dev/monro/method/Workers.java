package dev.monro.method;

import dev.monro.math.Moments;
import java.util.List;

/** Where batches run. */
@FunctionalInterface
public interface Workers {
  /** The calling thread. */
  Workers LOCAL = batches -> batches.stream().map(Batch::whole).toList();

  /** Returns the moments of each batch, in order. */
  List<Moments> run(List<Batch> batches);
}
