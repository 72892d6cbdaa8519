package dev.monro.input.transitions;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.InitialStates;
import dev.monro.control.TabularModel;
import dev.monro.control.TransitionLog;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.ModelSettings;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each possible, or each observed, transition. */
@RegistryEntry(
    name = "table",
    doc =
        "Your own decision process: a table of state, action, next_state, probability, and reward"
            + " or cost; or a log of what happened.")
public record TransitionTable(
    @Setting(doc = "A table. Without probability, it is a log of observed transitions.")
        String file,
    @Setting(doc = "The columns, where their names are not the usual ones.") ColumnNames columns,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The state from which a policy is scored; by default, the mean over all that have"
                    + " an action.")
        @Nullable List<String> initialState,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Or a law to score from: logged, for where the log's episodes begin, or a table of"
                    + " state and probability.")
        @Nullable String initialStates,
    @Setting(
            value = Setting.AUTO,
            doc = "States in which the process ends, whatever rows they have.")
        @Nullable List<String> terminalStates,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of state and reward: what it earns to end there, or to be there at the"
                    + " horizon.")
        @Nullable String terminalReward,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of state, action and perhaps probability: what is done today, which the"
                    + " answer is compared with.")
        @Nullable String currentPolicy,
    @Setting(
            value = Setting.AUTO,
            doc =
                "In a log without next_state, what an episode's last row means if no column says.")
        @Nullable EpisodeEnd episodeEnd,
    @Setting(
            value = "action",
            doc =
                "In a log without next_state, whether a row's reward is for its own action, or came"
                    + " on arrival from the row before.")
        RewardTiming rewardTiming,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 100_000,
            doc =
                "Into how many ranges a log's numeric states are cut, at their quantiles; 0 says"
                    + " that they are labels.")
        @Nullable Integer bins,
    @Inline TableOptions reading,
    @Inline Criterion criterion)
    implements ModelSettings {

  private static final String LOGGED = "logged";

  public TransitionTable {
    if (initialState != null && initialStates != null) {
      throw BadInputException.about("initial-states", "is set, and so is initial-state. Keep one.");
    }
    if (bins != null && bins == 1) {
      throw BadInputException.about("bins", "is 1, which leaves one state. Write 2 or more.");
    }
    if (criterion.isLongRun() && (terminalReward != null || episodeEnd == EpisodeEnd.TERMINATED)) {
      throw BadInputException.about(
          terminalReward != null ? "terminal-reward" : "episode-end",
          "has no effect on a long run. Remove it, or change the criterion.");
    }
  }

  @Override
  public DecisionProblem build(InputFiles inputs) {
    NamedTable location = inputs.table("file", file);
    InputTable table =
        InputTable.open(location, columns.wanted(false), columns.wanted(true), reading, inputs);
    TransitionColumns found = locate(table, inputs);
    StateBins ranges =
        bins == null || bins == 0
            ? StateBins.NONE
            : StateBins.of(table, found.state(), bins, inputs::note);
    TransitionRows rows =
        found.next() < 0
            ? StepLog.read(table, found, ranges, episodeEnd, rewardTiming, inputs::note)
            : TransitionRows.read(table, found, ranges);
    TabularModelBuilder builder = new TabularModelBuilder(table, rows, inputs::note);
    noteLabelsAlike(builder.stateNames(), location, inputs);
    ranges.noteOthers(builder.stateNames(), inputs::note);
    StateTables states = new StateTables(builder.stateNames(), reading.withoutSheet(), inputs);
    BitSet terminal =
        Arrays.stream(states.named("terminal-states", terminalStates))
            .collect(BitSet::new, BitSet::set, BitSet::or);
    BoundaryConditions conditions =
        new BoundaryConditions(
            InitialStates.among(
                states.named(
                    "initial-state",
                    initialState == null
                        ? null
                        : initialState.stream().map(ranges::label).toList())),
            terminalReward == null
                ? new double[0]
                : states.terminalRewards(terminalReward, rows.columns.goal()));
    TabularModel model = builder.model(terminal, criterion, conditions);
    if (bins == null && model instanceof TransitionLog log) {
      ContinuityCheck.check(log, table, inputs::note);
    }
    for (int start : conditions.starts().states().toArray()) {
      if (model.actions(start) == 0) {
        throw BadInputException.about(
            "initial-state",
            "names "
                + Wording.quote(model.stateName(start))
                + ", where no action is taken. Name another.");
      }
    }
    if (!(model instanceof TransitionLog)) {
      noteUnannouncedEnds(model, terminal, location, inputs);
    }
    if (initialStates != null && !initialStates.equals(LOGGED)) {
      conditions = conditions.from(states.initialStates(initialStates, model, ranges));
    }
    if (currentPolicy != null) {
      conditions = states.withCurrent(conditions, currentPolicy, model);
    }
    DecisionProblem problem = new DecisionProblem(model, criterion, conditions);
    return LOGGED.equals(initialStates) ? problem.fromLoggedStarts() : problem;
  }

  /** Returns the columns, and refuses the keys that make no sense with them. */
  private TransitionColumns locate(InputTable table, InputFiles inputs) {
    TransitionColumns found =
        TransitionColumns.of(table, columns, criterion.isLongRun(), inputs::note);
    if (found.mayBeClock() && ClockCheck.runsLikeAClock(table, found)) {
      if (found.episode() < 0) {
        throw table.headerError(
            "column \"time\" runs like a clock, but would be read as how long each move takes."
                + " Remove it, or set problem.columns.ignore = [time]. If it does hold durations,"
                + " rename it duration.");
      }
      inputs.note(
          "The column \"time\" runs like a clock, so it only orders the rows, and every move takes"
              + " one step. A column named duration would say otherwise.");
      found = found.withClock();
    } else if (found.mayBeClock() && found.next() < 0 && found.step() < 0) {
      throw table.headerError(
          "column \"time\" may order the steps of an episode, or say how long each takes. Set"
              + " problem.columns.step = time, or problem.columns.duration = time.");
    } else if (found.mayBeClock()) {
      inputs.note(
          "The column \"time\" is read as how long each move takes. If it is a clock, set"
              + " problem.columns.ignore = [time].");
    }
    if (episodeEnd != null && found.next() >= 0) {
      throw BadInputException.about(
          "episode-end",
          "is for a log without next_state. Remove it, and mark the ends in a column named done.");
    }
    if (rewardTiming == RewardTiming.ARRIVAL && found.next() >= 0) {
      throw BadInputException.about(
          "reward-timing",
          "is for a log without next_state. Remove it if each row has the reward of its own move,"
              + " or else name that column in problem.columns.ignore.");
    }
    if (bins != null && !found.observed()) {
      throw BadInputException.about(
          "bins", "is for a log, and the table has probabilities. Remove it.");
    }
    return found;
  }

  private static void noteLabelsAlike(List<String> states, NamedTable location, InputFiles inputs) {
    // Only a label with a capital can differ from another by case alone.
    Map<String, String> capitalized = new HashMap<>();
    for (String state : states) {
      String lower = state.toLowerCase(Locale.ROOT);
      if (!lower.equals(state)) {
        capitalized.putIfAbsent(lower, state);
      }
    }
    for (String state : capitalized.isEmpty() ? List.<String>of() : states) {
      String twin = capitalized.get(state.toLowerCase(Locale.ROOT));
      if (twin != null && !twin.equals(state)) {
        inputs.note(
            location
                + " has both "
                + Wording.quote(twin)
                + " and "
                + Wording.quote(state)
                + ", which count as two states. If they are one, spell them alike.");
        return;
      }
    }
  }

  private static void noteUnannouncedEnds(
      TabularModel model, BitSet terminal, NamedTable location, InputFiles inputs) {
    BitSet announced = (BitSet) terminal.clone();
    model.outcomes().ends().stream()
        .forEach(outcome -> announced.set(model.outcomes().next()[outcome]));
    List<String> others =
        IntStream.range(0, model.states())
            .filter(state -> model.actions(state) == 0 && !announced.get(state))
            .mapToObj(model::stateName)
            .map(Wording::quote)
            .toList();
    if (!others.isEmpty()) {
      inputs.note(
          location
              + " has "
              + Wording.count(others.size(), "terminal state")
              + ", where no row starts: "
              + Wording.some(others, 20)
              + ". A typo in a label makes one too.");
    }
  }
}
