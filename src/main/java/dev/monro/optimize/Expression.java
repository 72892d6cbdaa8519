package dev.monro.optimize;

import java.io.Serializable;
import java.util.List;

/** An arithmetic expression over named numbers. It is data, and can do nothing but arithmetic. */
public interface Expression extends Serializable {
  /** Returns its value, given that of each name by its number. */
  double at(double[] values);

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
  }

  /** A name, by its number. */
  record Variable(int index) implements Expression {
    @Override
    public double at(double[] values) {
      return values[index];
    }
  }

  /** A function of an expression. */
  record Call(Elementary function, Expression argument) implements Expression {
    @Override
    public double at(double[] values) {
      return function.apply(argument.at(values));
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
  }
}
