package dev.monro.settings;

import java.util.ArrayList;
import java.util.List;

/** One value given to a key: its characters, and the paths whose values are substituted in it. */
final class Assignment {
  final String place;
  final List<String> path;
  final List<List<String>> references = new ArrayList<>();
  int characters;

  Assignment(String place, List<String> path) {
    this.place = place;
    this.path = path;
  }
}
