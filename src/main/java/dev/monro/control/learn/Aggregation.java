package dev.monro.control.learn;

import dev.monro.control.DecisionProblem;
import dev.monro.control.vector.VectorModel;
import dev.monro.model.DecisionProcess;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Groups of places that share one value and one policy. Only states with the same actions are
 * grouped, and only at the same step.
 *
 * @param cellOf the group of each place
 * @param first where each group begins among the members, and then their number
 * @param members the places, group by group
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Aggregation(int[] cellOf, int[] first, int[] members) {
  static final Aggregation NONE = new Aggregation(new int[0], new int[0], new int[0]);

  /**
   * Takes how many consecutive states go together; or for a vector model, how many values of each
   * coordinate.
   */
  static Aggregation of(DecisionProblem problem, List<Integer> widths) {
    DecisionProcess model = problem.model();
    int coordinates = model instanceof VectorModel vectors ? vectors.coordinates(0).length : 1;
    if (widths.size() != 1 && widths.size() != coordinates) {
      throw BadInputException.about(
          "aggregation",
          "has "
              + Wording.count(widths.size(), "number")
              + ", and a state has "
              + Wording.count(coordinates, "coordinate")
              + ". Give one number, or one for each.");
    }
    if (widths.stream().allMatch(width -> width == 1)) {
      return NONE;
    }
    int[] groups =
        model instanceof VectorModel vectors
            ? byCoordinates(vectors, widths)
            : consecutive(model, widths.get(0));
    int count = Arrays.stream(groups).max().orElseThrow() + 1;
    int[] cellOf =
        IntStream.range(0, groups.length * problem.criterion().epochs())
            .map(place -> place / groups.length * count + groups[place % groups.length])
            .toArray();
    int[] first = new int[count * problem.criterion().epochs() + 1];
    Arrays.stream(cellOf).forEach(cell -> first[cell + 1]++);
    Arrays.parallelPrefix(first, Integer::sum);
    int[] members = new int[cellOf.length];
    int[] filled = first.clone();
    for (int place = 0; place < cellOf.length; place++) {
      members[filled[cellOf[place]]++] = place;
    }
    return new Aggregation(cellOf, first, members);
  }

  private static List<String> actions(DecisionProcess model, int state) {
    return IntStream.range(0, model.actions(state))
        .mapToObj(action -> model.actionName(state, action))
        .toList();
  }

  private static int[] consecutive(DecisionProcess model, int width) {
    int[] groups = new int[model.states()];
    for (int state = 1, first = 0; state < groups.length; state++) {
      boolean joins = state - first < width && actions(model, first).equals(actions(model, state));
      groups[state] = groups[state - 1] + (joins ? 0 : 1);
      first = joins ? first : state;
    }
    return groups;
  }

  private static int[] byCoordinates(VectorModel model, List<Integer> widths) {
    Map<List<List<?>>, Integer> numbers = new HashMap<>();
    return IntStream.range(0, model.states())
        .map(
            state -> {
              int[] own = model.coordinates(state);
              return numbers.computeIfAbsent(
                  List.of(
                      IntStream.range(0, own.length)
                          .mapToObj(i -> Math.floorDiv(own[i], widths.get(i % widths.size())))
                          .toList(),
                      actions(model, state)),
                  fresh -> numbers.size());
            })
        .toArray();
  }
}
