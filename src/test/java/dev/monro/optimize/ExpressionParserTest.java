package dev.monro.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionParserTest {
  private static final List<Parameter> PARAMETERS =
      List.of(
          Parameter.of("a", 0), Parameter.of("night-shift", 0), Parameter.choice("rule", "x", "y"));

  private record Written(String text, int precedence, double value) {
    String within(int least) {
      return precedence < least ? "(" + text + ")" : text;
    }
  }

  private static Constraint parse(String text) {
    return Constraints.parse(List.of(text), PARAMETERS, 0.95).all().get(0);
  }

  /**
   * Returns an expression with as few parentheses as it needs, and its value where a is 3 and the
   * night shift 5.
   */
  private static Written random(RandomStream random, int depth) {
    int kind = random.nextInt(depth == 0 ? 3 : 10);
    if (kind < 3) {
      return kind == 0
          ? new Written("a", 5, 3)
          : kind == 1 ? new Written("`night-shift`", 5, 5) : new Written("2.5e-1", 5, 0.25);
    }
    Written a = random(random, depth - 1);
    Written b = random(random, depth - 1);
    return switch (kind) {
      case 3 -> new Written(a.within(1) + " + " + b.within(2), 1, a.value + b.value);
      case 4 -> new Written(a.within(1) + "-" + b.within(2), 1, a.value - b.value);
      case 5 -> new Written(a.within(2) + "*" + b.within(3), 2, a.value * b.value);
      case 6 -> new Written(a.within(2) + " / " + b.within(3), 2, a.value / b.value);
      case 7 -> new Written("-" + a.within(3), 3, 0 - a.value);
      case 8 -> new Written(a.within(5) + "^" + b.within(3), 4, StrictMath.pow(a.value, b.value));
      default ->
          new Written(
              "max(" + a.text + ", abs(" + b.text + "))", 5, Math.max(a.value, Math.abs(b.value)));
    };
  }

  @Property(seed = "1", tries = 500)
  void anExpressionMeansWhatArithmeticSays(@ForAll long seed) {
    Written written = random(StreamAddress.of(seed).open(), 4);
    assertThat(Double.valueOf(parse(written.text + " <= a").left().at(new double[] {3, 5, 0})))
        .as(written.text)
        .isEqualTo(Double.valueOf(written.value));
  }

  @Property(seed = "1", tries = 2000)
  void anyTextIsParsedOrRefusedInWords(
      @ForAll
          @Chars({'a', 'e', '1', '.', '(', ')', '`', '-', '*', '^', '<', '=', ',', ' ', ';', '"'})
          @StringLength(max = 12)
          String text) {
    Throwable thrown = catchThrowable(() -> parse(text));
    assertThat(thrown == null ? text : thrown.getClass().getSimpleName())
        .containsAnyOf("=", "BadInputException");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a + * 2 <= 3|character 5",
        "2a <= 3|2 * x",
        "a < 3|<=",
        "0 <= a <= 3|of its own",
        "night-shift <= 3|backticks",
        "exec(a) <= 1|not a function",
        "rule = 1|is a choice",
        "(a <= 3|parenthesis",
        "1 <= 2|names no"
      })
  void aMistakeIsNamedWithItsPlace(String text, String words) {
    assertThatThrownBy(() -> parse(text)).hasMessageContaining(words);
  }

  @Test
  void deepNestingIsRefused() {
    assertThatThrownBy(() -> parse("(".repeat(100_000))).hasMessageContaining("too deeply");
  }

  @Test
  void aGradientMethodRefusesConstraints(@TempDir Path folder) {
    Cli.run(
            "check",
            Cli.write(
                folder.resolve("job.conf"),
                "problem { model = command, command = [x], parameters.a.start = 1, constraints ="
                    + " [\"a <= 3\"] }\n"
                    + "methods.spsa {}"))
        .refused("job.conf:2", "cannot honour");
  }
}
