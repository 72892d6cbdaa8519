package dev.monro.settings;

import dev.monro.math.Vectors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Bounds what a job's substitutions add to it: each can double the one before. */
final class SubstitutionGrowth {
  private static final int MOST_SUBSTITUTIONS = 1000;
  private static final long MOST_CHARACTERS = 1_000_000;

  private final List<Assignment> assignments;
  private final double[] sizes;

  SubstitutionGrowth(List<Assignment> assignments) {
    this.assignments = assignments;
    this.sizes = Vectors.of(assignments.size(), i -> Double.NaN);
  }

  void check() {
    int substitutions = 0;
    for (Assignment assignment : assignments) {
      substitutions += assignment.references.size();
      if (substitutions > MOST_SUBSTITUTIONS) {
        throw new BadInputException(
            assignment.place
                + ": the job has more than "
                + Wording.count(MOST_SUBSTITUTIONS, "substitution")
                + ". Write some values out.");
      }
    }
    double added = 0;
    for (int i = 0; i < sizes.length; i++) {
      added += size(i) - assignments.get(i).characters;
      if (added > MOST_CHARACTERS) {
        throw new BadInputException(
            assignments.get(i).place
                + ": the substitutions up to here would add more than "
                + Wording.count(MOST_CHARACTERS, "character")
                + " to the job. Put data in a table.");
      }
    }
  }

  private double size(int index) {
    if (Double.isNaN(sizes[index])) {
      Assignment own = assignments.get(index);
      // Set first, so that a cycle ends here. The parser reports it.
      sizes[index] = own.characters;
      // A key that refers to itself means its earlier value.
      sizes[index] =
          own.characters
              + own.references.stream()
                  .mapToDouble(path -> size(path, overlap(path, own.path) ? index : sizes.length))
                  .sum();
    }
    return sizes[index];
  }

  /** Returns the size of the value at a path, by the first so many assignments. */
  private double size(List<String> path, int count) {
    Map<List<String>, Double> largest = new HashMap<>();
    for (int i = 0; i < count; i++) {
      if (overlap(path, assignments.get(i).path)) {
        largest.merge(assignments.get(i).path, size(i), Math::max);
      }
    }
    return largest.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  private static boolean overlap(List<String> a, List<String> b) {
    int shared = Math.min(a.size(), b.size());
    return a.subList(0, shared).equals(b.subList(0, shared));
  }
}
