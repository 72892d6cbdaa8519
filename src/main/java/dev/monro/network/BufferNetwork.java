package dev.monro.network;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.input.format.DecimalMark;
import dev.monro.lanes.Lanes;
import dev.monro.math.Scalars;
import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import dev.monro.random.InstructionSet;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.OneOrMore;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/** The problem of Ata, Harrison and Si, "Drift Control of High-Dimensional RBM". */
@RegistryEntry(
    name = "network",
    doc =
        "Control a network of buffers, with rates that depend on how full each is. A number stands"
            + " for a list of it, and for a matrix with it on the diagonal.")
public record BufferNetwork(
    @Setting(
            value = Setting.AUTO,
            doc = "The buffers' names, or how many there are, if the other keys do not show it.")
        @Nullable List<String> buffers,
    @Setting(
            value = "0",
            doc =
                "A row for each buffer, with the share of its output that goes to each; or a table"
                    + " of from, to and share.")
        OneOrMore<Object> routing,
    @Setting(value = "1", min = 0, doc = "The cost of a unit in each buffer for a unit of time.")
        List<Double> holdingCost,
    @Setting(value = "0", doc = "The drift of each buffer before any control.") List<Double> inflow,
    @Setting(
            value = "1",
            doc = "That of the noise over a unit of time: a matrix, or the variances.")
        OneOrMore<Object> covariance,
    @Setting(
            value = "1",
            doc = "A row for each buffer, with how fast a unit of each control drains it.")
        OneOrMore<Object> control,
    @Setting(value = "\"-inf\"", infinite = true, doc = "The least of each control.")
        List<Double> lower,
    @Setting(value = "inf", infinite = true, doc = "The most of each control.") List<Double> upper,
    @Setting(value = "0", doc = "The cost of a unit of each control for a unit of time.")
        List<Double> controlCost,
    @Setting(
            value = "0",
            min = 0,
            doc = "The cost of each control's squared distance from nominal, for a unit of time.")
        List<Double> quadraticCost,
    @Setting(value = "0", doc = "Where each control has no quadratic cost.") List<Double> nominal,
    @Setting(
            value = "0",
            min = 0,
            doc =
                "The rate at which costs are discounted, from empty buffers; 0 for the long-run"
                    + " average.")
        double discountRate,
    @Setting(value = "linear", doc = "How the controls depend on the levels.") PolicyForm policy,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "The step of training; a score also uses a quarter of it. From the network's own"
                    + " scales.")
        @Nullable Double timeStep,
    @Inline TableOptions reading)
    implements ModelSettings {
  @Override
  public NetworkProblem build(InputFiles inputs) {
    Routing links = links(inputs);
    int size = links.names().size();
    double[][] effects = matrix("control", control, size, false);
    Dynamics dynamics =
        new Dynamics(
            links.open(),
            shaping(matrix("covariance", covariance, size, true)),
            vector("inflow", inflow, size, "buffer"),
            effects);
    Costs costs = costs(size, effects[0].length);
    List<String> names =
        links.names().stream().map(name -> name.matches("\\d+") ? "buffer " + name : name).toList();
    Approximation approximation = new Approximation(dynamics, costs);
    if (approximation.overloaded.length > 0) {
      String unstable =
          "no control within the bounds is stable: "
              + (approximation.overloaded.length > 1 ? "one or more of " : "")
              + Wording.some(
                  IntStream.of(approximation.overloaded).mapToObj(names::get).toList(), 8)
              + " will grow without end.";
      if (discountRate == 0) {
        throw BadInputException.about(
            "upper",
            "is such that " + unstable + " Widen the bounds, lower inflow, or set discount-rate.");
      }
      inputs.note("The discounted cost is finite, but " + unstable);
    }
    // The timing of the kernel can be over by the time that Spark has started.
    InstructionSet unused = Lanes.fastest();
    return new NetworkProblem(names, dynamics, costs, approximation, policy, timeStep);
  }

  private Routing links(InputFiles inputs) {
    List<String> listed =
        buffers == null
            ? List.of()
            : buffers.size() == 1 && buffers.get(0).matches("[1-9]\\d{0,8}")
                ? Routing.numbered(1, Integer.parseInt(buffers.get(0)))
                : buffers;
    if (listed.stream().distinct().count() < listed.size()) {
      throw BadInputException.about("buffers", "has a name twice. Give each its own.");
    }
    int count =
        Stream.of(routing.values(), holdingCost, inflow, covariance.values(), control.values())
            .mapToInt(List::size)
            .filter(length -> length > 1)
            .findFirst()
            .orElse(
                control.get(0) instanceof List
                    ? 1
                    : Stream.of(lower, upper, controlCost, quadraticCost, nominal)
                        .mapToInt(List::size)
                        .max()
                        .orElseThrow());
    if (!routing.isList() && routing.get(0) instanceof String file && !file.equals("0")) {
      return Routing.read(file, listed, count, reading, inputs);
    }
    if (!(routing.get(0) instanceof List) && !routing.values().toString().matches("\\[0(\\.0)?]")) {
      throw BadInputException.about(
          "routing", "must be a list of rows, such as [[0, 1], [0, 0]], or name a table.");
    }
    List<String> numbers = Routing.numbered(1, listed.isEmpty() ? count : listed.size());
    return new Routing(
        listed.isEmpty() ? numbers : listed, matrix("routing", routing, numbers.size(), true));
  }

  private Costs costs(int size, int controls) {
    BiFunction<String, List<Double>, double[]> each =
        (key, values) -> vector(key, values, controls, "control");
    Costs costs =
        new Costs(
            vector("holding-cost", holdingCost, size, "buffer"),
            each.apply("control-cost", controlCost),
            each.apply("quadratic-cost", quadraticCost),
            each.apply("nominal", nominal),
            each.apply("lower", lower),
            each.apply("upper", upper),
            discountRate);
    if (Vectors.largestMagnitude(costs.holding()) == 0) {
      throw BadInputException.about(
          "holding-cost",
          "is 0 everywhere, so there is nothing to control. Give some buffer a cost.");
    }
    for (int k = 0; k < controls; k++) {
      if (!(costs.range(k) >= 0)) {
        throw BadInputException.about(
            "upper", "leaves control " + (k + 1) + " no value. Make it at least lower.");
      }
      boolean deterred =
          policy == PolicyForm.CONSTANT
              && Double.isFinite(costs.linear()[k] > 0 ? costs.lower()[k] : costs.upper()[k])
              && costs.linear()[k] != 0;
      if (costs.quadratic()[k] == 0 && Double.isInfinite(costs.range(k)) && !deterred) {
        throw BadInputException.about(
            Double.isInfinite(costs.upper()[k]) ? "upper" : "lower",
            "does not bound control "
                + (k + 1)
                + ", and with a linear cost the best rate would be infinite. Give lower and upper,"
                + " or a quadratic-cost.");
      }
    }
    return costs;
  }

  /** Returns a square root of a covariance. */
  private static double[][] shaping(double[][] covariance) {
    DMatrixRMaj matrix = new DMatrixRMaj(covariance);
    double rounding = 1e-9 * Vectors.largestMagnitude(matrix.data);
    if (rounding == 0) {
      throw BadInputException.about(
          "covariance", "is 0, and a network needs some noise. Give a variance.");
    }
    if (!MatrixFeatures_DDRM.isSymmetric(matrix, 1e-9)) {
      throw BadInputException.about(
          "covariance", "is not symmetric. Make each row the same as its column.");
    }
    Spectrum spectrum = Spectrum.of(matrix);
    double least = Arrays.stream(spectrum.values()).min().orElseThrow();
    if (least < -rounding) {
      throw BadInputException.about(
          "covariance",
          "is not positive semidefinite: some mix of the buffers would have a variance of "
              + Wording.number(least, 3)
              + ". Lower the correlations.");
    }
    return spectrum.scaled(value -> Math.sqrt(Math.max(0, value))).get2DData();
  }

  private static double[] vector(String key, List<?> values, int size, String noun) {
    if (values.size() != 1 && values.size() != size) {
      throw BadInputException.about(
          key,
          "has "
              + values.size()
              + " values for "
              + Wording.count(size, noun)
              + ". Give one number, or one for each.");
    }
    return Vectors.of(
        size,
        i -> {
          String text = String.valueOf(values.get(values.size() == 1 ? 0 : i));
          double number =
              values.get(0) instanceof Double && text.endsWith("Infinity")
                  ? Double.parseDouble(text)
                  : DecimalMark.POINT.parse(text);
          if (Double.isNaN(number)) {
            throw BadInputException.about(
                key, "has " + Wording.quote(text) + ", which is not a number. Write one.");
          }
          return number;
        });
  }

  private static double[][] matrix(String key, OneOrMore<Object> given, int size, boolean square) {
    if (!(given.get(0) instanceof List<?> first)) {
      return CommonOps_DDRM.diag(vector(key, given.values(), size, "buffer")).get2DData();
    }
    int width =
        square
            ? size
            : Scalars.clamp(first.size(), 1, Routing.MOST_BUFFERS) == first.size()
                ? first.size()
                : size;
    if (given.values().size() != size
        || !given.values().stream()
            .allMatch(row -> row instanceof List<?> own && own.size() == width)) {
      throw BadInputException.about(
          key,
          "must have "
              + Wording.count(size, "row")
              + " of "
              + Wording.count(width, "number")
              + ", a row for each buffer. Check its size.");
    }
    return given.values().stream()
        .map(row -> vector(key, (List<?>) row, width, "column"))
        .toArray(double[][]::new);
  }
}
