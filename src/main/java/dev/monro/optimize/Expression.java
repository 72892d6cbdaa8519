package dev.monro.optimize;

import java.io.Serializable;
import java.util.List;

/** An arithmetic expression over named numbers. It is data, and can do nothing but arithmetic. */
public interface Expression extends Serializable {
  /** Returns its value, given that of each name by its number. */
  double at(double[] values);

  /** Returns a range that holds its value wherever each name lies within its bounds. */
  Range over(double[] lower, double[] upper);

  /**
   * Returns 0 if it has none of the names from a number on, 1 if it is linear in them, and
   * otherwise more.
   */
  int degree(int firstName);

  /** An interval of numbers. */
  record Range(double low, double high) {
    static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    static Range spanning(double a, double b) {
      return Double.isNaN(a) || Double.isNaN(b) ? ALL : new Range(Math.min(a, b), Math.max(a, b));
    }

    boolean holdsZero() {
      return low <= 0 && high >= 0;
    }
  }

  /** The operations on two numbers. */
  enum Operator {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    MIN,
    MAX;

    double apply(double a, double b) {
      return switch (this) {
        case ADD -> a + b;
        case SUBTRACT -> a - b;
        case MULTIPLY -> a * b;
        case DIVIDE -> a / b;
        case POWER -> StrictMath.pow(a, b);
        case MIN -> Math.min(a, b);
        case MAX -> Math.max(a, b);
      };
    }

    /**
     * Away from a pole or a negative base, each is monotone in either operand, so its extremes lie
     * at corners.
     */
    Range apply(Range a, Range b) {
      if ((this == DIVIDE && b.holdsZero())
          || (this == POWER && a.low <= 0 && !(a.low == 0 && b.low > 0))) {
        return Range.ALL;
      }
      Range one = Range.spanning(apply(a.low, b.low), apply(a.low, b.high));
      Range other = Range.spanning(apply(a.high, b.low), apply(a.high, b.high));
      return new Range(Math.min(one.low, other.low), Math.max(one.high, other.high));
    }
  }

  /** The functions of one number. */
  enum Elementary {
    ABS,
    SQRT,
    LOG,
    EXP;

    double apply(double x) {
      return switch (this) {
        case ABS -> Math.abs(x);
        case SQRT -> Math.sqrt(x);
        case LOG -> StrictMath.log(x);
        case EXP -> StrictMath.exp(x);
      };
    }
  }

  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public double at(double[] values) {
      return value;
    }

    @Override
    public Range over(double[] lower, double[] upper) {
      return Range.spanning(value, value);
    }

    @Override
    public int degree(int firstName) {
      return 0;
    }
  }

  /** A name, by its number. */
  record Variable(int index) implements Expression {
    @Override
    public double at(double[] values) {
      return values[index];
    }

    @Override
    public Range over(double[] lower, double[] upper) {
      return new Range(lower[index], upper[index]);
    }

    @Override
    public int degree(int firstName) {
      return index < firstName ? 0 : 1;
    }
  }

  /** A function of an expression. */
  record Call(Elementary function, Expression argument) implements Expression {
    @Override
    public double at(double[] values) {
      return function.apply(argument.at(values));
    }

    @Override
    public Range over(double[] lower, double[] upper) {
      Range inner = argument.over(lower, upper);
      Range ends = Range.spanning(function.apply(inner.low), function.apply(inner.high));
      return function == Elementary.ABS && inner.holdsZero() ? new Range(0, ends.high) : ends;
    }

    @Override
    public int degree(int firstName) {
      return argument.degree(firstName) == 0 ? 0 : 2;
    }
  }

  /** Operators applied from left to right, one before each operand after the first. */
  record Chain(List<Expression> operands, List<Operator> operators) implements Expression {
    static Expression of(Expression left, Operator operator, Expression right) {
      return new Chain(List.of(left, right), List.of(operator));
    }

    @Override
    public double at(double[] values) {
      double value = operands.get(0).at(values);
      for (int k = 0; k < operators.size(); k++) {
        value = operators.get(k).apply(value, operands.get(k + 1).at(values));
      }
      return value;
    }

    @Override
    public Range over(double[] lower, double[] upper) {
      Range range = operands.get(0).over(lower, upper);
      for (int k = 0; k < operators.size(); k++) {
        range = operators.get(k).apply(range, operands.get(k + 1).over(lower, upper));
      }
      return range;
    }

    @Override
    public int degree(int firstName) {
      int degree = operands.get(0).degree(firstName);
      for (int k = 0; k < operators.size(); k++) {
        int next = operands.get(k + 1).degree(firstName);
        degree =
            switch (operators.get(k)) {
              case ADD, SUBTRACT -> Math.max(degree, next);
              case MULTIPLY -> Math.min(2, degree + next);
              case DIVIDE -> next == 0 ? degree : 2;
              case POWER, MIN, MAX -> degree + next == 0 ? 0 : 2;
            };
      }
      return degree;
    }
  }
}
