package dev.monro.storage;

import java.io.Serializable;

/** A named, typed column of a table. Any cell may be null. */
public record Column(String name, Type type) implements Serializable {
  /** What a cell holds: a String, or a Number of that width. */
  public enum Type {
    TEXT,
    INT,
    LONG,
    DOUBLE
  }
}
