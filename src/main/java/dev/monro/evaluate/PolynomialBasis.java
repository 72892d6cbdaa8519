package dev.monro.evaluate;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** The products of powers of the standardized coordinates, up to a total degree. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record PolynomialBasis(double[] centres, double[] spreads, int[][] powers)
    implements BasisFunctions {
  static PolynomialBasis of(List<double[]> states, int dimension, int degree) {
    double[] centres = new double[dimension];
    double[] spreads = new double[dimension];
    for (int i = 0; i < dimension; i++) {
      Moments own = OrthonormalFeatures.moments(states, i);
      centres[i] = own.mean(0);
      spreads[i] = own.variance(0) > 0 ? Math.sqrt(own.variance(0)) : 1;
    }
    List<int[]> powers = new ArrayList<>(List.of(new int[dimension]));
    // Each monomial is extended only by coordinates from its last on, so none comes twice.
    for (int k = 0; k < powers.size() && Arrays.stream(powers.get(k)).sum() < degree; k++) {
      int[] own = powers.get(k);
      for (int i = IntStream.range(0, dimension).filter(j -> own[j] > 0).max().orElse(0);
          i < dimension;
          i++) {
        int[] raised = own.clone();
        raised[i]++;
        powers.add(raised);
      }
    }
    return new PolynomialBasis(centres, spreads, powers.toArray(int[][]::new));
  }

  @Override
  public int count() {
    return powers.length;
  }

  @Override
  public double[] at(double[] state) {
    double[] terms = new double[powers.length];
    Arrays.fill(terms, 1);
    for (int i = 0; i < state.length; i++) {
      double standard = (state[i] - centres[i]) / spreads[i];
      for (int k = 1; k < terms.length; k++) {
        for (int power = powers[k][i]; power > 0; power--) {
          terms[k] *= standard;
        }
      }
    }
    return terms;
  }

  @Override
  public double[] slopes(double state) {
    double[] terms = at(new double[] {state});
    return Vectors.of(terms.length, k -> k == 0 ? 0 : k * terms[k - 1] / spreads[0]);
  }

  @Override
  public Map<String, Double> inOwnUnits(double[] weights, List<String> names) {
    Map<String, Double> coefficients = new LinkedHashMap<>();
    for (int[] wanted : powers) {
      double sum = 0;
      for (int k = 0; k < powers.length; k++) {
        double part = weights[k];
        for (int i = 0; i < wanted.length; i++) {
          int power = powers[k][i];
          part *=
              power < wanted[i]
                  ? 0
                  : CombinatoricsUtils.binomialCoefficientDouble(power, wanted[i])
                      * StrictMath.pow(-centres[i], power - wanted[i])
                      / StrictMath.pow(spreads[i], power);
        }
        sum += part;
      }
      String name =
          IntStream.range(0, wanted.length)
              .filter(i -> wanted[i] > 0)
              .mapToObj(i -> names.get(i) + (wanted[i] > 1 ? "^" + wanted[i] : ""))
              .collect(Collectors.joining("*"));
      coefficients.put(name.isEmpty() ? "1" : name, sum);
    }
    return coefficients;
  }
}
