package dev.monro.storage;

import java.io.Serializable;

/** A named, typed column of a table. Any cell may be null. */
public record Column(String name, Type type) implements Serializable {
  /** What a cell holds: a String, Integer, Long, Double or Boolean. */
  public enum Type {
    TEXT,
    INT,
    LONG,
    DOUBLE,
    BOOLEAN
  }
}
