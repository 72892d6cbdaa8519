package dev.monro.spark;

import dev.monro.experiment.Cell;
import dev.monro.experiment.Chunk;
import dev.monro.method.Problem;
import dev.monro.result.Parcel;
import java.util.BitSet;

/** The replications of one cell that have not been handed out. */
final class Backlog<P extends Problem, S> {
  private final SharedStudy<P, S> shared;
  private final Cell<P, S> cell;
  private final BitSet waiting = new BitSet();
  private int size;
  private double secondsEach = Double.NaN;
  private double bestCost = Double.POSITIVE_INFINITY;

  Backlog(SharedStudy<P, S> shared, Cell<P, S> cell, BitSet finished) {
    this.shared = shared;
    this.cell = cell;
    waiting.set(0, cell.replications());
    waiting.andNot(finished);
    size = waiting.cardinality();
  }

  SharedStudy<P, S> shared() {
    return shared;
  }

  Cell<P, S> cell() {
    return cell;
  }

  int size() {
    return size;
  }

  /** Returns how long the latest replications took each; NaN before the first. */
  double secondsEach() {
    return secondsEach;
  }

  /** Hands out the next replications, as many in a row as there are up to {@code most}. */
  Chunk<P, S> take(int most) {
    int first = waiting.nextSetBit(0);
    int count = Math.min(most, waiting.nextClearBit(first) - first);
    waiting.clear(first, first + count);
    size -= count;
    return new Chunk<>(cell, first, count, bestCost);
  }

  /** Notes a chunk's result, and takes back whatever it left undone. */
  void settle(Chunk<P, S> chunk, Parcel parcel) {
    waiting.set(chunk.first() + parcel.count(), chunk.first() + chunk.count());
    size += chunk.count() - parcel.count();
    secondsEach = parcel.seconds() / parcel.count();
    bestCost = Math.min(bestCost, parcel.bestCost());
    shared.finish(parcel.count());
  }
}
