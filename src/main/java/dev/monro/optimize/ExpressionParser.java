package dev.monro.optimize;

import static java.util.Objects.requireNonNullElse;

import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads constraints and objectives, by recursive descent:
 *
 * <pre>{@code
 * constraint = sum ("<=" | ">=" | "=") sum
 * sum        = product {("+" | "-") product}
 * product    = signed {("*" | "/") signed}
 * signed     = ("+" | "-") signed | atom ["^" signed]
 * atom       = number | name | `any name` | function "(" sum {"," sum} ")" | "(" sum ")"
 *            | ("quantile" | "cvar") "(" name "," number ")"
 * }</pre>
 */
final class ExpressionParser {
  private static final int MOST_DEPTH = 100;
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern NAME =
      Pattern.compile("`([^`]++)`|([\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*+(?:\\[\\d++])?+)");
  private static final List<String> FUNCTIONS =
      List.of("abs", "sqrt", "log", "exp", "min", "max", "sum", "mean", "quantile", "cvar");

  private final String key;
  private final String text;
  private final List<Parameter> parameters;
  private final List<Statistic> statistics;
  private int at;
  private int depth;
  private int names;
  private boolean onMeans;

  /**
   * Takes the statistics that other expressions have named, and adds its own. Any name but a
   * parameter's is an output.
   */
  ExpressionParser(
      String key, String text, List<Parameter> parameters, List<Statistic> statistics) {
    this.key = key;
    this.text = text;
    this.parameters = parameters;
    this.statistics = statistics;
  }

  /** Returns whether a name needs no backticks. */
  static boolean isName(String name) {
    return !name.startsWith("`") && NAME.matcher(name).matches();
  }

  Expression expression() {
    Expression whole = sum();
    if (at < text.length() || names == 0) {
      throw error("an operator or a name is expected. Write 2 * x for a product");
    }
    return whole;
  }

  Constraint constraint() {
    Expression left = side();
    Constraint.Relation relation =
        take("<=") || take("\u2264")
            ? Constraint.Relation.AT_MOST
            : take(">=") || take("\u2265")
                ? Constraint.Relation.AT_LEAST
                : take("==") || take("=") ? Constraint.Relation.EQUAL : null;
    if (relation == null) {
      throw error(
          text.substring(at).matches("(?s)[<>].*")
              ? "a limit must be allowed too. Write "
                  + text.charAt(at)
                  + "= in place of "
                  + text.charAt(at)
              : "an operator, or one of <=, >= and =, is expected. Write 2 * x for a product");
    }
    Expression right = side();
    if (at < text.length()) {
      throw error(
          "the constraint should end. Write each comparison as a constraint of its own, and 2 * x"
              + " for a product");
    }
    if (names == 0) {
      throw BadInputException.about(
          "constraints",
          "has " + Wording.quote(text) + ", which names no parameter and no output. Remove it.");
    }
    return new Constraint(text.strip(), left, relation, right, onMeans);
  }

  private Expression side() {
    int before = names;
    Expression side = sum();
    return names == before ? new Expression.Constant(side.at(new double[0])) : side;
  }

  private Expression sum() {
    return chain(this::product, "+", Expression.Operator.ADD, "-", Expression.Operator.SUBTRACT);
  }

  private Expression product() {
    return chain(this::signed, "*", Expression.Operator.MULTIPLY, "/", Expression.Operator.DIVIDE);
  }

  private Expression chain(
      Supplier<Expression> operand,
      String symbol,
      Expression.Operator operator,
      String inverseSymbol,
      Expression.Operator inverse) {
    List<Expression> operands = new ArrayList<>(List.of(operand.get()));
    List<Expression.Operator> operators = new ArrayList<>();
    for (boolean direct = take(symbol); direct || take(inverseSymbol); direct = take(symbol)) {
      operators.add(direct ? operator : inverse);
      operands.add(operand.get());
    }
    return operators.isEmpty()
        ? operands.get(0)
        : new Expression.Chain(List.copyOf(operands), List.copyOf(operators));
  }

  private Expression signed() {
    if (++depth > MOST_DEPTH) {
      throw error("it is nested too deeply. Simplify it");
    }
    Expression value =
        take("-")
            ? Expression.Chain.of(
                new Expression.Constant(0), Expression.Operator.SUBTRACT, signed())
            : take("+") ? signed() : power();
    depth--;
    return value;
  }

  private Expression power() {
    Expression base = atom();
    return take("^") || take("**")
        ? Expression.Chain.of(base, Expression.Operator.POWER, signed())
        : base;
  }

  private Expression atom() {
    if (take("(")) {
      return closed(sum());
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      return new Expression.Constant(Double.parseDouble(number.group()));
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw error(
          "a number, a name or ( is expected. Put a name with other characters than letters, digits"
              + " and _ in backticks");
    }
    for (Parameter parameter : parameters) {
      if (name.group(2) != null
          && parameter.name().length() > name.group().length()
          && text.startsWith(parameter.name(), at)
          && parameters.stream().noneMatch(other -> other.name().equals(name.group()))) {
        throw error(
            "the name "
                + Wording.quote(parameter.name())
                + " has other characters than letters, digits and _. Put it in backticks");
      }
    }
    int begin = at;
    at = name.end();
    return name.group(2) != null && take("(")
        ? call(name.group(), begin)
        : variable(requireNonNullElse(name.group(1), name.group()), begin);
  }

  private Expression call(String function, int begin) {
    if (!FUNCTIONS.contains(function)) {
      at = begin;
      throw error(
          Wording.quote(function) + " is not a function. Use " + String.join(", ", FUNCTIONS));
    }
    if (function.matches("mean|quantile|cvar")) {
      return closed(statistic(Statistic.Kind.valueOf(function.toUpperCase(Locale.ROOT))));
    }
    if (!function.matches("min|max|sum")) {
      return closed(
          new Expression.Call(
              Expression.Elementary.valueOf(function.toUpperCase(Locale.ROOT)), sum()));
    }
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.addAll(vectorOrSum());
    } while (take(","));
    return closed(
        new Expression.Chain(
            List.copyOf(arguments),
            Collections.nCopies(
                arguments.size() - 1,
                function.equals("min")
                    ? Expression.Operator.MIN
                    : function.equals("max") ? Expression.Operator.MAX : Expression.Operator.ADD)));
  }

  /** A vector's name stands for all its elements. */
  private List<Expression> vectorOrSum() {
    take("");
    Matcher name = NAME.matcher(text).region(at, text.length());
    String vector = name.lookingAt() ? requireNonNullElse(name.group(1), name.group()) : "";
    List<Expression> elements =
        IntStream.range(0, parameters.size())
            .filter(i -> parameters.get(i).name().startsWith(vector + "["))
            .<Expression>mapToObj(Expression.Variable::new)
            .toList();
    if (vector.isEmpty() || elements.isEmpty()) {
      return List.of(sum());
    }
    at = name.end();
    names++;
    return elements;
  }

  private Expression statistic(Statistic.Kind kind) {
    take("");
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw error("an output's name is expected, as in quantile(wait, 0.95)");
    }
    String output = requireNonNullElse(name.group(1), name.group());
    at = name.end();
    names++;
    if (kind == Statistic.Kind.MEAN) {
      return named(Statistic.mean(output));
    }
    double level = take(",") && atom() instanceof Expression.Constant number ? number.value() : 0;
    if (!(level > 0 && level < 1)) {
      throw error(
          "a level between 0 and 1 is expected after the output's name, as in quantile(wait,"
              + " 0.95)");
    }
    return named(new Statistic(output, kind, level));
  }

  private Expression variable(String name, int begin) {
    names++;
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).name().equals(name)) {
        if (parameters.get(i).isChoice()) {
          at = begin;
          throw error(
              Wording.quote(name)
                  + " is a choice, which has no number. Make it an integer, or leave it out");
        }
        return new Expression.Variable(i);
      }
    }
    return named(Statistic.mean(name));
  }

  private Expression named(Statistic statistic) {
    onMeans = true;
    if (!statistics.contains(statistic)) {
      statistics.add(statistic);
    }
    return new Expression.Variable(parameters.size() + statistics.indexOf(statistic));
  }

  private Expression closed(Expression inside) {
    if (!take(")")) {
      throw error(") is expected. Close the parenthesis");
    }
    return inside;
  }

  private boolean take(String symbol) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean found = text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private BadInputException error(String complaint) {
    String left = text.split("[<>=\u2264\u2265]", -1)[0].strip();
    boolean oddName =
        at < text.indexOf(left) + left.length()
            && left.matches("[^`]*\\p{L}[^`]*")
            && !isName(left);
    return BadInputException.about(
        key,
        "has "
            + Wording.quote(text)
            + ", where at character "
            + (at + 1)
            + " "
            + complaint
            + "."
            + (oddName
                ? " If that is one name, write `"
                    + Wording.printable(left)
                    + "`, with the backticks."
                : ""));
  }
}
