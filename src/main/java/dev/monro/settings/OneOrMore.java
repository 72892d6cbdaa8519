package dev.monro.settings;

import java.util.List;

/** A setting for which one value and a list of one mean different things. */
public record OneOrMore<T>(List<T> values, boolean isList) {
  /** Returns a list's element, or the one value that stands for all. */
  public T get(int position) {
    return values.get(isList ? position : 0);
  }
}
