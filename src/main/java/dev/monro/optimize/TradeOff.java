package dev.monro.optimize;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Two or three objectives, each with its goal. The first is the problem's own. */
public record TradeOff(List<Objective> objectives, List<Goal> goals) implements Serializable {
  public static final int MOST = 3;

  /** Takes one goal for all, or one for each. */
  public static TradeOff of(List<String> texts, List<Goal> goals, List<Parameter> parameters) {
    if (texts.size() > MOST || Set.copyOf(texts).size() < texts.size()) {
      throw BadInputException.about(
          "objective",
          "may list up to " + MOST + " different objectives. Make the others constraints.");
    }
    return new TradeOff(
        texts.stream().map(text -> Objective.parse(text, parameters)).toList(),
        goals.size() == 1 ? Collections.nCopies(texts.size(), goals.get(0)) : goals);
  }
}
