package dev.monro.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.StateIndex;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.BaselinePolicy;
import dev.monro.model.Goal;
import dev.monro.model.VectorLaw;
import dev.monro.optimize.Observation;
import dev.monro.random.RandomStream;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A vector model that a Python process answers for. It is asked once for all of a state's actions
 * and outcomes, and the answers are kept while a quarter of the heap holds them.
 */
class PythonProcess implements VectorLaw, ModelHints {
  private static final long serialVersionUID = 1;
  private final Program program;
  private final Goal goal;
  private final Labels labels;
  private final int[] start;
  private final Memory memory = new Memory();

  /**
   * A state's actions, and their outcomes one after another.
   *
   * @param first each action's first outcome, and then the number of outcomes
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Described(
      int[] state,
      int[] actions,
      int[] first,
      double[] probabilities,
      int[] next,
      double[] rewards,
      int baseline) {}

  /** Answers, by the hash of their state. A copy begins empty. */
  private static final class Memory implements Serializable {
    private static final long serialVersionUID = 1;
    final transient Map<Long, Described> answers = new ConcurrentHashMap<>();
    final transient AtomicLong bytes = new AtomicLong();

    private Object readResolve() {
      return new Memory();
    }
  }

  private PythonProcess(Program program, Goal goal, Labels labels, int[] start) {
    this.program = program;
    this.goal = goal;
    this.labels = labels;
    this.start = start;
  }

  static PythonProcess of(Program program, Goal goal) {
    Labels labels = new Labels();
    JsonNode first = ask(program, "null", "start()");
    int[] start = labels.codes(first.path("start"));
    return first.path("baseline").asBoolean()
        ? new WithBaseline(program, goal, labels, start)
        : new PythonProcess(program, goal, labels, start);
  }

  private static JsonNode ask(Program program, String request, String about) {
    JsonNode answer =
        program.use(
            program.command(),
            process -> {
              process.send(request);
              try {
                String line = process.nextLine(program.deadline());
                JsonNode parsed = Answers.parse(line == null ? "" : line);
                if (!parsed.isObject()) {
                  throw process.failure(
                      Observation.Status.CRASH,
                      line == null ? process.ending() : "gave over 4 MB of outcomes for one state");
                }
                return parsed;
              } catch (SimulatorProcess.Failure failure) {
                throw new ReplicationFailure(failure.observation().message());
              }
            });
    if (answer.has("error")) {
      throw new ReplicationFailure("in " + about + ", " + answer.get("error").asText());
    }
    return answer;
  }

  private Described describe(int[] state) {

    long hash = StateIndex.hash(state);
    Described found = memory.answers.get(hash);
    if (found == null || !Arrays.equals(found.state, state)) {
      found = read(state.clone());
      if (memory.bytes.addAndGet(250 + 16L * found.rewards.length + 4L * found.next.length)
          > Runtime.getRuntime().maxMemory() / 4) {
        memory.answers.clear();
        memory.bytes.set(0);
      }
      memory.answers.put(hash, found);
    }
    return found;
  }

  private Described read(int[] state) {
    JsonNode answer =
        ask(
            program,
            Arrays.stream(state)
                .mapToObj(code -> labels.value(code).toString())
                .collect(Collectors.joining(",", "[", "]")),
            "state " + stateName(state));
    int[] actions = labels.codes(answer.path("actions"));
    int[] first = new int[actions.length + 1];
    for (int k = 0; k < actions.length; k++) {
      first[k + 1] = first[k] + answer.path("moves").path(k).size() / 3;
    }
    int count = first[actions.length];
    Described found =
        new Described(
            state,
            actions,
            first,
            new double[count],
            new int[count * state.length],
            new double[count],
            answer.has("baseline") ? labels.code(answer.get("baseline")) : 0);
    for (int k = 0; k < actions.length; k++) {
      read(found, k, answer.path("moves").path(k));
    }
    return found;
  }

  private void read(Described found, int k, JsonNode moves) {
    int width = start.length;
    double total = 0;
    for (int at = 0, outcome = found.first[k]; at < moves.size(); at += 3, outcome++) {
      JsonNode next = moves.get(at + 1);
      if (!moves.get(at).isNumber()
          || moves.get(at).asDouble() < -1e-12
          || next.size() != width
          || !next.isArray()
          || !(moves.get(at + 2).isNumber() || moves.get(at + 2).isBoolean())
          || !Double.isFinite(moves.get(at + 2).asDouble())) {
        throw complaint(
            found,
            k,
            "gave "
                + Wording.printable(moves.get(at) + ", " + next + ", " + moves.get(at + 2))
                + ". Give a probability, a next state as long as the start, and a finite reward, in"
                + " that order.");
      }
      found.probabilities[outcome] = Math.max(0, moves.get(at).asDouble());
      found.rewards[outcome] = moves.get(at + 2).asDouble();
      total += found.probabilities[outcome];
      for (int i = 0; i < width; i++) {
        found.next[outcome * width + i] = labels.code(next.get(i));
      }
    }
    if (!(Math.abs(total - 1) < 1e-6)) {
      throw complaint(
          found,
          k,
          "has probabilities that sum to "
              + Wording.number(total, 10)
              + ". Make them sum to 1; give a tail that is cut off to the last outcome.");
    }
    for (int outcome = found.first[k]; outcome < found.first[k + 1]; outcome++) {
      found.probabilities[outcome] /= total;
    }
  }

  private ReplicationFailure complaint(Described found, int k, String words) {
    return new ReplicationFailure(
        "transitions("
            + Wording.printable(stateName(found.state) + ", " + actionName(found.actions[k]))
            + ") "
            + words);
  }

  @Override
  public int[] start() {
    return start.clone();
  }

  @Override
  public int[] actions(int[] state) {
    return describe(state).actions;
  }

  @Override
  public void transitions(int[] state, int action, Outcomes each) {
    Described found = describe(state);
    int k = ArrayUtils.indexOf(found.actions, action);
    int[] next = new int[state.length];
    for (int outcome = found.first[k]; outcome < found.first[k + 1]; outcome++) {
      System.arraycopy(found.next, outcome * next.length, next, 0, next.length);
      each.add(found.probabilities[outcome], next, found.rewards[outcome]);
    }
  }

  @Override
  public double step(int[] state, int action, RandomStream random) {
    Described found = describe(state);
    int k = ArrayUtils.indexOf(found.actions, action);
    int outcome = found.first[k];
    for (double left = random.nextDouble() - found.probabilities[outcome];
        left >= 0 && outcome + 1 < found.first[k + 1];
        left -= found.probabilities[outcome]) {
      outcome++;
    }
    System.arraycopy(found.next, outcome * state.length, state, 0, state.length);
    return found.rewards[outcome];
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public String stateName(int[] state) {
    return Arrays.stream(state).mapToObj(labels::name).collect(Collectors.joining(",", "(", ")"));
  }

  @Override
  public String actionName(int action) {
    return labels.name(action);
  }

  @Override
  public boolean isSlow() {
    return true;
  }

  @Override
  public int coordinate(String text, IntPredicate isLabel) {
    return labels.parse(text, isLabel);
  }

  private static final class WithBaseline extends PythonProcess implements BaselinePolicy {
    private static final long serialVersionUID = 1;

    WithBaseline(Program program, Goal goal, Labels labels, int[] start) {
      super(program, goal, labels, start);
    }

    @Override
    public int baselineAction(int[] state) {
      return super.describe(state).baseline;
    }
  }
}
