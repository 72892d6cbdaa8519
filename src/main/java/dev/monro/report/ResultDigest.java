package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.job.Registry;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Reads a result's tables once each, into a digest for every method of the scenarios that are shown
 * in detail.
 */
final class ResultDigest {
  static final int MOST_SCENARIOS = 8;

  /** So many scenarios get their answer in words. */
  static final int MOST_ANSWERS = 500;

  /**
   * A replication is solved when this share of the way from the start to the best score is left.
   */
  static final double SOLVED = 0.01;

  private static final int MOST_POLICY_ROWS = 4000;

  private final Result result;
  private final Map<List<String>, MethodDigest> byLine = new LinkedHashMap<>();
  private final Map<String, List<MethodDigest>> byScenario;
  private final Set<String> answered;

  ResultDigest(Result result) {
    this.result = result;
    List<Manifest.Line> plan = result.manifest().plan();
    List<ResultRow> summary = result.rows(ResultTable.SUMMARY);
    List<String> detailed =
        ThinnedSequence.of(
            plan.stream().map(Manifest.Line::scenario).distinct().toList(), MOST_SCENARIOS);
    for (int i = 0; i < plan.size(); i++) {
      byLine.put(
          List.of(plan.get(i).scenario(), plan.get(i).method()),
          new MethodDigest(plan.get(i), summary.get(i), MOST_POLICY_ROWS / detailed.size()));
    }
    answered =
        plan.stream()
            .map(Manifest.Line::scenario)
            .distinct()
            .limit(MOST_ANSWERS)
            .collect(Collectors.toSet());
    byScenario =
        all().stream()
            .filter(digest -> detailed.contains(digest.line.scenario()))
            .collect(
                Collectors.groupingBy(
                    digest -> digest.line.scenario(), LinkedHashMap::new, Collectors.toList()));
    result.recommended().forEach(row -> of(row).recommended = row);
    result.forEachFinding((row, finding) -> ofBest(row, digest -> digest.findings.add(finding)));
    result.forEach(ResultTable.FINALS, row -> of(row).addFinal(row));
    result.forEach(
        ResultTable.CONSTRAINTS, row -> ofBest(row, digest -> digest.constraints.add(row)));
    Map<String, Double> solvedCosts = new HashMap<>();
    byScenario.forEach((scenario, methods) -> solvedCosts.put(scenario, solvedCost(methods)));
    read(
        ResultTable.TRACE,
        (digest, row) ->
            digest.addCheckpoint(row, requireNonNull(solvedCosts.get(digest.line.scenario()))));
    read(ResultTable.PERCENTILES, (digest, row) -> digest.percentiles.add(row));
    result.forEach(
        ResultTable.PROFILE,
        row -> {
          if (byScenario.containsKey(row.text("scenario"))
              || RosterSection.isPlan(row)
              || !row.text("figure").contains(" | ")) {
            of(row).profile.add(row);
          }
        });
    readAnswers(ResultTable.OUTPUTS, (digest, row) -> digest.outputs.add(row));
    readAnswers(ResultTable.DAYS, (digest, row) -> digest.days.add(row));
    readAnswers(ResultTable.HOURS, (digest, row) -> digest.hours.add(row));
    readAnswers(ResultTable.POINTS, (digest, row) -> digest.points.add(row));
    readAnswers(ResultTable.POLICY, MethodDigest::addAction);
    if (plan.get(0).kind().equals(Registry.NETWORK.name())) {
      result.forEach(
          ResultTable.COEFFICIENTS,
          row ->
              ofBest(
                  row,
                  digest ->
                      digest
                          .coefficients
                          .computeIfAbsent(row.text("feature"), name -> DoubleStream.builder())
                          .add(row.number("value"))));
    }
    result.forEach(
        ResultTable.PARAMETERS,
        row -> {
          if (byScenario.containsKey(row.text("scenario"))
              || (answered.contains(row.text("scenario")) && of(row).isBest(row))) {
            of(row).addParameter(row);
          }
        });
    read(
        ResultTable.OBSERVATIONS,
        (any, row) -> ofBest(row, digest -> digest.observations.add(row)));
    read(ResultTable.CANDIDATES, (any, row) -> ofBest(row, digest -> digest.candidates.add(row)));

    // Only a learner's values are drawn.
    if (all().stream().anyMatch(digest -> digest.largestBudget > 0)) {
      read(ResultTable.STATE_VALUES, MethodDigest::addValue);
    }
    read(ResultTable.POLICY_TRACE, MethodDigest::addProbability);
  }

  private MethodDigest of(ResultRow row) {
    return requireNonNull(byLine.get(List.of(row.text("scenario"), row.text("method"))));
  }

  private void ofBest(ResultRow row, Consumer<MethodDigest> action) {
    if (of(row).isBest(row)) {
      action.accept(of(row));
    }
  }

  private void read(ResultTable table, BiConsumer<MethodDigest, ResultRow> action) {
    result.forEach(
        table,
        row -> {
          if (byScenario.containsKey(row.text("scenario"))) {
            action.accept(of(row), row);
          }
        });
  }

  /** Reads the best replication's rows, in every scenario that gets an answer. */
  private void readAnswers(ResultTable table, BiConsumer<MethodDigest, ResultRow> action) {
    result.forEach(
        table,
        row -> {
          String scenario = row.text("scenario");
          if (answered.contains(scenario)
              || byScenario.containsKey(scenario)
              || table == ResultTable.OUTPUTS) {
            ofBest(row, digest -> action.accept(digest, row));
          }
        });
  }

  /** Returns the methods of each scenario that gets an answer in words. */
  Collection<List<MethodDigest>> answered() {
    return all().stream()
        .filter(digest -> answered.contains(digest.line.scenario()))
        .collect(
            Collectors.groupingBy(
                digest -> digest.line.scenario(), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private static double solvedCost(List<MethodDigest> methods) {
    double best =
        methods.stream()
            .filter(digest -> digest.recommended != null)
            .mapToDouble(
                digest -> digest.sign() * requireNonNull(digest.recommended).number("score"))
            .filter(Double::isFinite)
            .min()
            .orElse(Double.NaN);
    double start =
        methods.stream()
            .mapToDouble(digest -> digest.sign() * digest.startScore())
            .filter(Double::isFinite)
            .max()
            .orElse(best);
    return best + SOLVED * Math.max(0, start - best) + 1e-12 * Math.abs(best);
  }

  Collection<MethodDigest> all() {
    return byLine.values();
  }

  /** Returns the scenarios that are shown in detail, each with its methods. */
  Map<String, List<MethodDigest>> detailed() {
    return byScenario;
  }
}
