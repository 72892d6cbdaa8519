package dev.monro.control.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.api.StoredPolicy;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorModelTest {
  @TempDir Path folder;

  /** The optima of Zipkin, "Old and New Methods for Lost-Sales Inventory Systems". */
  @ParameterizedTest
  @CsvSource({
    "poisson, 4, 2, 4.3953",
    "poisson, 4, 4, 4.7285",
    "poisson, 19, 2, 7.6644",
    "poisson, 19, 4, 8.8872",
    "geometric, 4, 2, 10.2402",
    "geometric, 4, 4, 10.6065",
    "geometric, 19, 2, 20.8906"
  })
  void lostSalesHaveTheirPublishedOptima(String demand, int penalty, int leadTime, double optimum) {
    Trial trial =
        Trial.of(
            "problem { model = lost-sales, demand = %s, penalty = %d, lead-time = %d }"
                .formatted(demand, penalty, leadTime));
    assertThat(trial.first()).containsEntry("method", "exact").containsEntry("status", "ok");
    assertThat(trial.median("score")).isCloseTo(optimum, within(1e-4));
  }

  @Property(tries = 30, seed = "20")
  void anIndexNumbersEachStateOnceAndSortsThem(@ForAll long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    StateIndex index = new StateIndex(3);
    SortedSet<int[]> all = new TreeSet<>(Arrays::compare);
    for (int k = 0; k < 2000; k++) {
      int[] state = {random.nextInt(-4, 5), 1_000_000 * random.nextInt(30), random.nextInt(7)};
      all.add(state);
      assertThat(index.state(index.add(state))).isEqualTo(state);
    }
    index.sort();
    assertThat(all.stream().mapToInt(SerializationUtils.clone(index)::find))
        .isEqualTo(IntStream.range(0, all.size()).boxed().toList());
    assertThat(index.find(new int[] {9, 9, 9})).isNegative();
  }

  @Test
  @Timeout(20)
  void whatCannotBeListedIsRefusedAtOnceOrApproximated() {
    Path job =
        Cli.write(folder.resolve("job.conf"), "problem { model = lost-sales, lead-time = 10 }");
    Cli.run("check", job, "--set", "methods.best.type=exact")
        .refused("states or more", "type = approximate");
    assertThat(Cli.run("check", job).succeeded().out())
        .contains("approximate", "not solved exactly");
  }

  @Test
  void coordinatesAreGrouped() {
    Trial trial =
        Trial.of(
            "replications = 1, problem.model = lost-sales, methods.q-learning { aggregation = [4,"
                + " 1], budget = 1e5 }");
    ToDoubleFunction<String> value =
        state -> trial.numbers(ResultTable.STATE_VALUES, "value", "state", state)[0];
    assertThat(value.applyAsDouble("(4,2)"))
        .isEqualTo(value.applyAsDouble("(7,2)"))
        .isNotEqualTo(value.applyAsDouble("(4,3)"));
  }

  @Test
  void aFittedRuleBeatsTheBaselineAndIsUsableAfterwards() {
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "scoring-samples = 200, problem { model = lost-sales, lead-time = 4 },"
                + " methods.approximate { budget = 1e8, iterations = 5, checkpoints = 1 }");
    Path out = folder.resolve("out");
    assertThat(Cli.run("run", job, "--out", out).succeeded().out())
        .contains("Recommended policy", "capped base-stock");
    ResultRow found = Cli.result(out).rows(ResultTable.FINALS).get(0);
    assertThat(found.number("score"))
        .isBetween(0.995 * 4.7285, 1.01 * 4.7285)
        .isStrictlyBetween(found.number("score_low"), found.number("score_high"));
    assertThat(found.number("improvement_low")).isPositive();
    List<ResultRow> rows = Cli.result(out).rows(ResultTable.POLICY);
    assertThat(
            StoredPolicy.open(out.toString())
                .actions(rows.stream().map(row -> row.text("state")).toList(), 0))
        .map(Optional::orElseThrow)
        .isEqualTo(rows.stream().map(row -> row.text("action")).toList());
    assertThat(Cli.run("act", out, "90, 0, 0, 0").succeeded().out())
        .isEqualTo("state,action\n\"90, 0, 0, 0\",0\n");
    Cli.run("act", out, "1,2").refused("not a state", "(0,0,0,0)");
  }

  private Path python(String transitions, String methods) {
    Cli.write(
        folder.resolve("m.py"),
        """
        from collections import namedtuple
        S = namedtuple("S", "mode level")
        def start(): return S("idle", 0)
        def actions(s): return [] if s.level == 2 else ["wait", ("push", 0.5)]
        def baseline(s): return "wait"
        def transitions(s, a):
            print("chatter")
            if a == "wait": return [(1, s, 0.1)]
            return %s
        """
            .formatted(transitions));
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = process, file = m.py, discount = 0.5 }\n" + methods);
  }

  private static final String PUSH =
      "[(a[1], ('busy', s.level + 1), 3 * s.level), (1 - a[1], s, 0)]";

  /** V(1) = 1.5 + V(1) / 4 and V(0) = (V(1) + V(0)) / 4. */
  @Test
  void aPythonModelWithLabelsIsSolvedAndApproximated() {
    Path out = folder.resolve("out");
    Cli.run("run", python(PUSH, ""), "--out", out).succeeded();
    ResultRow exact = Cli.result(out).rows(ResultTable.RECOMMENDED).get(0);
    assertThat(exact.number("score")).isCloseTo(2 / 3.0, within(1e-8));
    assertThat(exact.number("start_score")).isCloseTo(0.2, within(1e-8));
    assertThat(StoredPolicy.open(out.toString()).actions(List.of("('busy', 1.0)", "(busy,2)"), 0))
        .containsExactly(Optional.of("(push,0.5)"), Optional.empty());
    Cli.run(
            "run",
            python(
                PUSH, "scoring-samples = 20, methods.approximate { budget = 2e6, iterations = 4 }"),
            "--out",
            out,
            "--overwrite",
            "--set",
            "partitions=3")
        .succeeded();
    assertThat(Cli.result(out).rows(ResultTable.FINALS).get(0).number("score"))
        .isCloseTo(2 / 3.0, within(0.05));
    assertThat(StoredPolicy.open(out.toString()).action("(busy,1)")).contains("(push,0.5)");
  }

  private Path model(String python, String problem, String rest) {
    Cli.write(folder.resolve("m.py"), python);
    Path out = folder.resolve("out");
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "problem { model = process, file = m.py, " + problem + " }\n" + rest);
    Cli.run("run", job, "--out", out, "--overwrite").succeeded();
    return out;
  }

  /** The right guess is the label's own, and the last label is far from the start. */
  @Test
  void aFittedRuleKeepsTextAsTextAndRefusesALabelThatItNeverMet() {
    Path out =
        model(
            """
            LABELS = ["a", "v1.0", None, "7"]
            def start(): return ("a",)
            def actions(s): return {"x", "y"} if s[0] in LABELS else []
            def transitions(s, a):
                k = LABELS.index(s[0])
                return [(1, (LABELS[(k + 1) % 4],), a == "xy"[k % 2])]
            """,
            "discount = 0.5",
            "scoring-samples = 20, methods.approximate { budget = 2e6, iterations = 4 }");
    assertThat(StoredPolicy.open(out.toString()).actions(List.of("7", "v1.0", "None", "a"), 0))
        .map(Optional::orElseThrow)
        .containsExactly("y", "y", "x", "x");
    Cli.run("act", out, "b").refused("never met");
  }

  /** A queue whose arrivals outrun either server. */
  public record Overloaded() implements VectorProcess {
    @Override
    public int[] start() {
      return new int[1];
    }

    @Override
    public int[] actions(int[] state) {
      return new int[] {0, 1};
    }

    @Override
    public double step(int[] state, int action, RandomStream random) {
      state[0] = Math.max(0, state[0] + (random.nextDouble() < 0.6 + 0.1 * action ? 1 : -1));
      return -state[0];
    }
  }

  private ResultRow overloaded(String criterion, int status) {
    Path out = folder.resolve("out");
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            """
            problem { model = "%s", %s }
            scoring-samples = 20, methods.approximate { budget = 4e7, iterations = 1, checkpoints = 1 }
            """
                .formatted(Overloaded.class.getName(), criterion));
    Cli.run("run", job, "--out", out, "--overwrite").ended(status);
    return Cli.result(out).rows(ResultTable.FINALS).get(0);
  }

  @Test
  void pathsThatDriftOrAreCutOffGetNoInterval() {
    ResultRow drifting = overloaded("criterion = average", 0);
    assertThat(drifting.text("message")).contains("unstable");
    assertThat(drifting.get("score_low")).isNull();
    assertThat(drifting.get("improvement_low")).isNull();
    assertThat(overloaded("discount = 0.99999", 3).text("message")).contains("had not ended");
  }

  /** Going round by the second state earns 2 a step, and staying earns 1. */
  @ParameterizedTest
  @CsvSource({"type = exact", "type = value-iteration", "'type = exact, distribute = true'"})
  void aForbiddingCostLoosensNoTolerance(String method) {
    Path out =
        model(
            """
            def start(): return 0
            def actions(s): return ["stay", "go", "never"]
            def transitions(s, a):
                return [{"stay": (1, s, 1), "go": (1, 1 - s, 4 * s), "never": (1, s, -1e12)}[a]]
            """,
            "criterion = average",
            "methods.best { " + method + " }");
    ResultRow found = Cli.result(out).rows(ResultTable.FINALS).get(0);
    assertThat(found.text("status")).isEqualTo("ok");
    assertThat(found.number("score")).isCloseTo(2, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[(0.9, s, 0)]|sum to 0.9",
        "[(1, (1, 2, 3), 0)]|as long as the start",
        "[(1, s, 1 / 0)]|line 9",
        "[(s, 1, 0)]|in that order",
        "None|returned None",
        "[(1, s, __import__('random').random())]|two different answers"
      })
  void aMistakeInPythonIsNamed(String transitions, String words) {
    Cli.run("check", python(transitions, "")).refused("(idle,0)", words);
  }
}
