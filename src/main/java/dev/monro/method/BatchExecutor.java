package dev.monro.method;

import dev.monro.math.Moments;
import java.util.List;

/** Where batches run. */
@FunctionalInterface
public interface BatchExecutor {
  /** The calling thread. */
  BatchExecutor LOCAL = batches -> batches.stream().map(SampleBatch::whole).toList();

  /** Returns the moments of each batch, in order. */
  List<Moments> run(List<SampleBatch> batches);

  /** Returns where other work runs. */
  default Cluster cluster() {
    return Cluster.LOCAL;
  }
}
