package dev.monro.input.transitions;

import dev.monro.control.TransitionLog;
import dev.monro.input.InputTable;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds that a log's states are measurements, which seldom repeat, and not labels. */
final class ContinuityCheck {
  /** Fewer could well be a grid. */
  private static final int LEAST_STATES = 30;

  /**
   * The share of states with a single row above which nothing can be learned, and that above which
   * little can.
   */
  private static final double HOPELESS = 0.8;

  private static final double DOUBTFUL = 0.3;

  private static final Pattern NUMBERS =
      Pattern.compile("(?:array|tensor)?[-+\\d.,;eE\\s()\\[\\]]+");
  private static final Pattern ONE_NUMBER = Pattern.compile("[-+]?\\d*[.,]\\d+([eE][-+]?\\d+)?");
  private static final Pattern FRACTION = Pattern.compile("\\.0*[1-9]|^-?\\d+,\\d{3,}$");

  private ContinuityCheck() {}

  static void check(TransitionLog log, InputTable table, Consumer<String> notes) {
    int[] first = log.layout().firstPair();
    long acting = IntStream.range(0, log.states()).filter(state -> log.actions(state) > 0).count();
    List<String> single =
        IntStream.range(0, log.states())
            .filter(state -> log.actions(state) == 1 && log.total(first[state]) <= 1)
            .mapToObj(log::stateName)
            .filter(name -> NUMBERS.matcher(name).matches() && FRACTION.matcher(name).find())
            .toList();
    if (single.size() < Math.max(LEAST_STATES, DOUBTFUL * acting)) {
      return;
    }
    String example = single.get(0);
    String finding =
        "the state looks continuous: "
            + Wording.count(single.size(), "value")
            + " of "
            + Wording.count(acting, "state")
            + ", such as "
            + Wording.quote(example)
            + ", have one row each, and a label says nothing of its neighbours. "
            + (ONE_NUMBER.matcher(example).matches()
                ? "Set problem.bins = 10, say, to group them into ranges"
                : "Round each coordinate to a few levels")
            + ", or set problem.bins = 0 if they are labels.";
    if (single.size() > HOPELESS * acting) {
      throw table.headerError(finding);
    }
    notes.accept(table.headerPlace() + ": " + finding);
  }
}
