package org.adderc.ir.kernel;

import java.util.List;

/** A value in a kernel. The methods that combine values drop an integer's + 0, × 1 and ÷ 1. */
public sealed interface Expr {
  Type type();

  record Int(int value) implements Expr {
    @Override
    public Type type() {
      return Type.INT;
    }
  }

  record Real(float value) implements Expr {
    @Override
    public Type type() {
      return Type.FLOAT;
    }
  }

  record Variable(String name, Type type) implements Expr {}

  /** Where a work-item stands. Every launch has one dimension. */
  enum Id implements Expr {
    GLOBAL,
    GROUP,
    LOCAL;

    @Override
    public Type type() {
      return Type.INT;
    }
  }

  record Load(Array array, Expr index) implements Expr {
    @Override
    public Type type() {
      return array.type().loaded();
    }
  }

  record Binary(Expr left, Operator operator, Expr right) implements Expr {
    public Binary {
      if (left.type() != right.type()) {
        throw new IllegalArgumentException("mixed types in " + left + operator + right);
      }
    }

    @Override
    public Type type() {
      return left.type();
    }
  }

  record Call(Function function, List<Expr> arguments) implements Expr {
    @Override
    public Type type() {
      return arguments.getFirst().type();
    }
  }

  record Choice(Condition condition, Expr ifTrue, Expr ifFalse) implements Expr {
    @Override
    public Type type() {
      return ifTrue.type();
    }
  }

  record Cast(Type type, Expr value) implements Expr {}

  enum Operator {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER
  }

  enum Function {
    ABS,
    /** Of integers. */
    MIN,
    /** Of integers. */
    MAX,
    SQRT,
    EXP,
    LOG,
    POW,
    SIN,
    COS,
    TANH,
    FLOOR,
    CEIL;

    public Expr of(Expr... arguments) {
      return new Call(this, List.of(arguments));
    }
  }

  static Expr of(int value) {
    return new Int(value);
  }

  static Expr real(float value) {
    return new Real(value);
  }

  default Expr plus(Expr other) {
    if (is(0)) {
      return other;
    }
    return other.is(0) ? this : new Binary(this, Operator.ADD, other);
  }

  default Expr plus(int other) {
    return other < 0 ? minus(-other) : plus(of(other));
  }

  default Expr minus(Expr other) {
    return other.is(0) ? this : new Binary(this, Operator.SUBTRACT, other);
  }

  default Expr minus(int other) {
    return minus(of(other));
  }

  default Expr times(Expr other) {
    if (is(0) || other.is(1)) {
      return this;
    }
    return other.is(0) ? other : new Binary(this, Operator.MULTIPLY, other);
  }

  default Expr times(int other) {
    return times(of(other));
  }

  default Expr over(Expr other) {
    return other.is(1) ? this : new Binary(this, Operator.DIVIDE, other);
  }

  default Expr over(int other) {
    return over(of(other));
  }

  default Expr modulo(Expr other) {
    return other.is(1) ? of(0) : new Binary(this, Operator.REMAINDER, other);
  }

  default Expr modulo(int other) {
    return modulo(of(other));
  }

  default Expr as(Type wanted) {
    return type() == wanted ? this : new Cast(wanted, this);
  }

  default Condition isBelow(Expr other) {
    return new Condition(this, Condition.Relation.LESS, other);
  }

  default Condition isAtLeast(Expr other) {
    return new Condition(this, Condition.Relation.AT_LEAST, other);
  }

  default Condition isNaN() {
    return new Condition(this, Condition.Relation.DIFFERS, this);
  }

  /** How far this lies inside 0 … length − 1. It is negative outside. */
  default Expr marginIn(Expr length) {
    Expr last = length instanceof Int(int value) ? of(value - 1) : length.minus(1);
    return Function.MIN.of(this, last.minus(this));
  }

  private boolean is(int number) {
    return this instanceof Int(int value) && value == number;
  }
}
