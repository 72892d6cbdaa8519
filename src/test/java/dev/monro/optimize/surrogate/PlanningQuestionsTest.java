package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.api.Optimum;
import dev.monro.math.Vectors;
import dev.monro.stats.Sample;
import dev.monro.testing.BlindCases;
import dev.monro.testing.HardCases;
import dev.monro.testing.ManyParameterCases;
import dev.monro.testing.PlanningCases;
import dev.monro.testing.Suite;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanningQuestionsTest {
  private static List<Optimum> searches(HardCases.Constrained problem, long budget, int count) {
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(seed -> problem.solve(budget, seed))
        .toList();
  }

  private static Sample costs(HardCases.Constrained problem, List<Optimum> found) {
    return new Sample(
        found.stream().mapToDouble(own -> problem.truth().apply(own.point()).get("cost")));
  }

  @Test
  void thePatternSearchFindsFewStaffFromAStartThatIsTooFew() {
    HardCases.Constrained centre = PlanningCases.treatmentCentre();
    List<Optimum> found = searches(centre, 600, 6);
    assertThat(found).allMatch(own -> own.isFeasible() && centre.holdsAt(own.point()));
    assertThat(costs(centre, found).quantile(0.5)).isLessThanOrEqualTo(15.5);
    assertThat(costs(centre, found).quantile(1)).isLessThanOrEqualTo(18);
  }

  @Test
  void aFeasibleCornerIsNeverMissed() {
    HardCases.Constrained line = PlanningCases.helpLine();
    assertThat(searches(line, 200, 8))
        .allMatch(own -> own.isFeasible() && line.holdsAt(own.point()));
  }

  @Test
  void aFixedSumIsSpentOnTheBestFleet() {
    HardCases.Constrained fleet = PlanningCases.fleet();
    List<Optimum> found = searches(fleet, 4000, 7);
    assertThat(found).allMatch(own -> Vectors.dot(own.point(), new double[] {1, 2, 3, 4}) == 30);
    assertThat(costs(fleet, found).quantile(0.5)).isCloseTo(-247.83, withinPercentage(1));
  }

  @Test
  void aSearchThatFindsItselfBeyondALimitDoesNotEndThere() {
    HardCases.Constrained funds =
        BlindCases.constrained().stream()
            .filter(own -> own.name().startsWith("return under"))
            .findFirst()
            .orElseThrow();
    assertThat(searches(funds, 1000, 17))
        .allMatch(own -> own.isFeasible() && funds.truth().apply(own.point()).get("loss") < 1.8);
  }

  @Test
  void theLineSearchEndsJustInsideALimitOnAProbability() {
    HardCases.Constrained lines = PlanningCases.anyOverload();
    assertThat(costs(lines, searches(lines, 10_000, 5)).quantile(0.5))
        .isBetween(289.36, 1.025 * 289.36);
  }

  @Test
  void manyParametersThatInteractAreFitted() {
    assertThat(PlanningCases.pairedCrews().shares(10_000, 2).quantile(1)).isLessThan(0.01);
    HardCases.Constrained shelf = PlanningCases.sharedShelf();
    assertThat(costs(shelf, searches(shelf, 10_000, 2)).quantile(1))
        .isCloseTo(39.181, withinPercentage(2));
  }

  @Test
  void differencesDescendWhereThereAreTooManyCrossTerms() {
    Suite.Case network = ManyParameterCases.cases().get(0);
    assertThat(network.shares(500L * network.parameters().size(), 2).quantile(1)).isLessThan(0.01);
  }
}
