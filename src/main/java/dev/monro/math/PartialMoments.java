package dev.monro.math;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.TreeMap;

/**
 * The moments of some numbered parts of a sample. Parts merge from left to right within runs of
 * {@link #RUN}, and runs from left to right. That tree is fixed, so the whole has the same bits
 * however the parts were shared out, and whoever holds a run sends on one piece for it.
 */
public final class PartialMoments implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int RUN = 64;

  private final TreeMap<Integer, Piece> pieces = new TreeMap<>();

  /** The parts from a piece's key up to {@code end}: one alone, or the beginning of a run. */
  private record Piece(int end, Moments moments) implements Serializable {}

  public void add(int part, Moments moments) {
    add(part, new Piece(part + 1, moments));
  }

  private void add(int first, Piece piece) {
    pieces.put(first, piece);
    int run = first - first % RUN;
    for (Piece head = pieces.get(run);
        head != null && head.end() < run + RUN && pieces.containsKey(head.end());
        head = pieces.get(run)) {
      Piece next = requireNonNull(pieces.remove(head.end()));
      pieces.put(run, new Piece(next.end(), head.moments().merge(next.moments())));
    }
  }

  /** Takes in other parts of the same sample. */
  public void merge(PartialMoments other) {
    other.pieces.forEach(this::add);
  }

  /** Returns the moments of the sample, once all its parts are in. */
  public Moments whole() {
    return pieces.values().stream().map(Piece::moments).reduce(Moments::merge).orElseThrow();
  }
}
