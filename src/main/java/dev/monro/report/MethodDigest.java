package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.result.Manifest;
import dev.monro.result.ResultRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs of one method in one scenario. Its size is bounded, however large the result.
 */
final class MethodDigest {
  static final int FOLLOWED = 5;
  static final int MOST_PARAMETERS = 500;
  private static final int MOST_SPREAD = 200;
  private static final int MOST_STATES = 250;
  private static final int MOST_DAYS = 1500;

  final Manifest.Line line;
  final ResultRow summary;
  @Nullable ResultRow recommended;
  final List<ResultRow> percentiles = new ArrayList<>();

  /** The checkpoints of the first few replications. */
  final List<ResultRow> traces = new ArrayList<>();

  final List<ResultRow> profile = new ArrayList<>();

  /** Of the best replication. */
  final List<ResultRow> parameters = new ArrayList<>();

  final List<ResultRow> outputs = new ArrayList<>();
  final List<ResultRow> constraints = new ArrayList<>();
  final List<ResultRow> hours = new ArrayList<>();
  final List<ResultRow> points = new ArrayList<>();
  final ThinnedSequence<ResultRow> days = new ThinnedSequence<>(MOST_DAYS);

  /** The numbers of the best replication's rule, by the name of each part. */
  final Map<String, DoubleStream.Builder> coefficients = new HashMap<>();

  private @Nullable Map<String, double[]> rule;

  final ObservationDigest observations = new ObservationDigest();
  final SelectionSection candidates = new SelectionSection();
  boolean infeasible;

  /** Of the best replication. */
  final List<Finding> findings = new ArrayList<>();

  final ThinnedSequence<ResultRow> policy;
  final ThinnedSequence<ResultRow> values = new ThinnedSequence<>(MOST_STATES);

  /** Of the first replication. */
  final List<ResultRow> policyTrace = new ArrayList<>();

  /** Each parameter's values in the first replications. */
  final List<List<Double>> spread = new ArrayList<>();

  /** A message for each status. */
  final Map<String, String> messages = new TreeMap<>();

  final double[] scores;

  /**
   * The budget with which each replication first came close to the best score; NaN if it never did.
   */
  final double[] solvedAt;

  /**
   * For each replication, what to add to its checkpoints to take out the error that they share; and
   * where they end.
   */
  private final double[] corrections;

  private final double[] iterations;

  private double mixed;
  long unconverged;
  long parameterCount;
  double largestError;
  double largestBudget;
  Moments rates = Moments.single(Double.NaN, Double.NaN);
  boolean learnsProbabilities;

  MethodDigest(Manifest.Line line, ResultRow summary, int mostPolicyRows) {
    this.line = line;
    this.summary = summary;
    this.policy = new ThinnedSequence<>(mostPolicyRows);
    this.scores = Vectors.of(line.replications(), k -> Double.NaN);
    this.solvedAt = scores.clone();
    this.corrections = new double[scores.length];
    this.iterations = new double[scores.length];
  }

  String method() {
    return line.method();
  }

  double sign() {
    return line.goal().costSign();
  }

  ResultRow best() {
    return requireNonNull(recommended);
  }

  /** Returns whether the answer is the very thing that it is compared with. */
  boolean changesNothing() {
    return best().number("improvement_low") == 0 && best().number("improvement_high") == 0;
  }

  boolean isUnproven() {
    return infeasible || has(Finding.Kind.UNPROVEN);
  }

  List<ResultRow> figure(String name) {
    return profile.stream().filter(row -> row.text("figure").equals(name)).toList();
  }

  /** Returns the answer in the model's own words, if it has any. */
  Optional<String> answer() {
    return figure(FigureSink.ANSWER).stream().map(row -> row.text("label")).findFirst();
  }

  Optional<Map<String, double[]>> rule() {
    if (rule == null && !coefficients.isEmpty()) {
      rule =
          coefficients.entrySet().stream()
              .collect(
                  Collectors.toMap(Map.Entry::getKey, part -> part.getValue().build().toArray()));
    }
    return Optional.ofNullable(rule);
  }

  double startScore() {
    return recommended == null ? Double.NaN : recommended.number("start_score");
  }

  boolean has(Finding.Kind kind) {
    return kind.isAmong(findings);
  }

  /** Returns the first lines of the findings. */
  Stream<Finding> shownFindings() {
    return findings.stream()
        .flatMap(finding -> finding.text().lines().map(finding.kind()::saying))
        .limit(20);
  }

  boolean isBest(ResultRow row) {
    return recommended != null && row.replication() == recommended.replication();
  }

  void addFinal(ResultRow row) {
    if (isBest(row)) {
      infeasible = row.text("status").equals("infeasible");
    }
    scores[row.replication()] = row.number("score");
    corrections[row.replication()] =
        row.get("checkpoint_score") == null
            ? 0
            : row.number("score") - row.number("checkpoint_score");
    iterations[row.replication()] = row.number("iterations");
    unconverged += row.text("status").equals("unconverged") ? 1 : 0;
    largestError = row.number("score_se") > largestError ? row.number("score_se") : largestError;
    largestBudget = Math.max(largestBudget, row.number("budget"));
    if (row.get("message") != null) {
      messages.putIfAbsent(row.text("status"), row.text("message"));
    }
    if (row.get("variance") != null) {
      Moments own = Moments.single(row.number("variance"), row.number("mean_reward"));
      rates = Double.isNaN(rates.mean(0)) ? own : rates.merge(own);
    }
  }

  void addCheckpoint(ResultRow row, double solvedCost) {
    if (row.replication() < FOLLOWED) {
      traces.add(row);
    }
    int own = row.replication();
    double score =
        row.number("iteration") == iterations[own]
            ? scores[own]
            : row.number("score") + corrections[own];
    if (Double.isNaN(solvedAt[own]) && sign() * score <= solvedCost) {
      solvedAt[row.replication()] = row.number("budget");
    }
  }

  void addParameter(ResultRow row) {
    int position = (int) row.number("position");
    parameterCount = Math.max(parameterCount, position + 1);
    if (position >= MOST_PARAMETERS) {
      return;
    }
    if (isBest(row)) {
      parameters.add(row);
    }
    if (position == spread.size()) {
      spread.add(new ArrayList<>());
    }
    if (spread.get(position).size() < MOST_SPREAD) {
      spread.get(position).add(row.number("value"));
    }
  }

  /** Of a state's mix of actions, only the last row is kept. */
  void addAction(ResultRow row) {
    mixed += row.number("probability");
    if (mixed > 1 - 1e-9) {
      policy.add(row);
      mixed = 0;
    }
  }

  static String action(ResultRow row) {
    return row.number("probability") < 1 ? "as today" : row.text("action");
  }

  void addValue(ResultRow row) {
    if (isBest(row) && row.get("value") != null) {
      values.add(row);
    }
  }

  void addProbability(ResultRow row) {
    learnsProbabilities |= row.number("probability") > 0 && row.number("probability") < 1;
    if (row.replication() == 0) {
      policyTrace.add(row);
    }
  }
}
