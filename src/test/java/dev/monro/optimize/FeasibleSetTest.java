package dev.monro.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class FeasibleSetTest {
  private static double[] nearest(double[] target, String constraint, Parameter... parameters) {
    SearchSpace space =
        new SearchSpace(
            new SimulationProblem((x, random) -> 0, List.of(parameters), Goal.MINIMIZE)
                .with(Constraints.parse(List.of(constraint), List.of(parameters), 0.95)));
    return new FeasibleSet(space)
        .nearest(
            space.coordinates(target),
            CommonOps_DDRM.identity(target.length),
            space.problem().start());
  }

  @Property(seed = "1", tries = 200)
  void aProjectionMeetsItsLimitToTheLastBit(
      @ForAll @DoubleRange(min = 0.5, max = 1) double a,
      @ForAll @DoubleRange(min = 0.5, max = 1) double b) {
    double[] point =
        nearest(
            new double[] {a, b},
            "a + b <= 1",
            Parameter.of("a", 0.2, 0, 1),
            Parameter.of("b", 0.2, 0, 1));
    assertThat(point)
        .containsExactly(new double[] {(1 + a - b) / 2, (1 + b - a) / 2}, within(1e-8));
    assertThat(point[0] + point[1]).isLessThanOrEqualTo(1);
  }

  @Test
  void aCurvedLimitIsFollowed() {
    assertThat(
            nearest(
                new double[] {3, 4}, "a^2 + b^2 <= 1", Parameter.of("a", 0), Parameter.of("b", 0)))
        .containsExactly(new double[] {0.6, 0.8}, within(0.02));
  }

  @Test
  void roundingGoesBackWhereItLeadsNowhere() {
    Parameter[] whole = {
      Parameter.of("a", 0, 0, 9).asInteger(), Parameter.of("b", 0, 0, 9).asInteger()
    };
    assertThat(nearest(new double[] {4, 0}, "3 * a + 5 * b = 13", whole)).containsExactly(1, 2);
    assertThat(nearest(new double[] {4, 0}, "3 * a + 5 * b = 7", whole)).isNull();
  }
}
