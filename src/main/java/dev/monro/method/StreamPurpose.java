package dev.monro.method;

import dev.monro.random.StreamAddress;

/** What a stream is for. The codes are part of what a seed means, and never change. */
public enum StreamPurpose {
  SAMPLES(1),
  PERTURBATIONS(2),
  CALIBRATION(3),
  LINE_SEARCH(4),
  SCORING(5);

  private final int code;

  StreamPurpose(int code) {
    this.code = code;
  }

  /** Returns the root of this purpose's streams in a replication. */
  public StreamAddress within(StreamAddress replication) {
    return replication.child(code);
  }
}
