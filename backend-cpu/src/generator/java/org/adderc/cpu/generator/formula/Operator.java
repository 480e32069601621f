package org.adderc.cpu.generator.formula;

/** An operation on floats, in two spellings that give the same bits. */
enum Operator {
  ADD("(%s + %s)", "%s.add(%s)"),
  SUB("(%s - %s)", "%s.sub(%s)"),
  MUL("(%s * %s)", "%s.mul(%s)"),
  DIV("(%s / %s)", "%s.div(%s)"),
  FMA("Machine.fma(%s, %s, %s)", "%s.fma(%s, %s)"),
  MIN("Math.min(%s, %s)", "%s.min(%s)"),
  MAX("Math.max(%s, %s)", "%s.max(%s)"),
  ABS("Math.abs(%s)", "%s.abs()"),
  NEG("(-%s)", "%s.neg()"),
  SQRT("((float) Math.sqrt(%s))", "%s.sqrt()"),
  /** (a, b, then, otherwise). */
  IF_LESS("(%s < %s ? %s : %s)", "%4$s.blend(%3$s, %1$s.lt(%2$s))"),
  /** The float whose exponent field is the operand's lowest bits. */
  LOW_BITS_AS_EXPONENT(
      "Float.intBitsToFloat(Float.floatToRawIntBits(%s) << 23)",
      "%s.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23).reinterpretAsFloats()"),
  /** 2²³ plus a positive operand's exponent field. */
  EXPONENT_AS_LOW_BITS(
      "Float.intBitsToFloat(Float.floatToRawIntBits(%s) >>> 23 | 0x4B000000)",
      "%s.reinterpretAsInts().lanewise(VectorOperators.LSHR, 23).or(0x4B000000)"
          + ".reinterpretAsFloats()"),
  /** The operand's significand, in [1, 2). */
  SIGNIFICAND(
      "Float.intBitsToFloat(Float.floatToRawIntBits(%s) & 0x7FFFFF | 0x3F800000)",
      "%s.reinterpretAsInts().and(0x7FFFFF).or(0x3F800000).reinterpretAsFloats()"),
  /** The float nearest the integer that the operand's bits are. */
  TO_FLOAT("((float) Words.bits(%s))", "((FloatVector) %s.reinterpretAsInts().convert(I2F, 0))"),
  /** This and the rest take their operands' bits as integers, which wrap around. */
  WHOLE_ADD(
      "Words.of(Words.bits(%s) + Words.bits(%s))",
      "%s.reinterpretAsInts().add(%s.reinterpretAsInts()).reinterpretAsFloats()"),
  WHOLE_SUB(
      "Words.of(Words.bits(%s) - Words.bits(%s))",
      "%s.reinterpretAsInts().sub(%s.reinterpretAsInts()).reinterpretAsFloats()"),
  /** a·b, shifted down by c. */
  WHOLE_FIELD(
      "Words.of(Words.bits(%s) * Words.bits(%s) >>> Words.bits(%s))",
      "%s.reinterpretAsInts().mul(%s.reinterpretAsInts())"
          + ".lanewise(LSHR, %s.reinterpretAsInts()).reinterpretAsFloats()"),
  /** a + 2¹⁶·b. */
  JOIN_HALVES(
      "Words.of(Words.bits(%s) + (Words.bits(%s) << 16))",
      "%s.reinterpretAsInts().add(%s.reinterpretAsInts().lanewise(LSHL, 16)).reinterpretAsFloats()"),
  /** a + 2⁸·b. */
  JOIN_BYTES(
      "Words.of(Words.bits(%s) + (Words.bits(%s) << 8))",
      "%s.reinterpretAsInts().add(%s.reinterpretAsInts().lanewise(LSHL, 8)).reinterpretAsFloats()"),
  MAX_HALVES(
      "Words.largerHalves(%s, %s)",
      "%s.reinterpretAsShorts().max(%s.reinterpretAsShorts()).reinterpretAsFloats()"),
  MAX_BYTES(
      "Words.largerBytes(%s, %s)",
      "%s.reinterpretAsBytes().max(%s.reinterpretAsBytes()).reinterpretAsFloats()");

  final String scalar;
  final String vector;

  Operator(String scalar, String vector) {
    this.scalar = scalar;
    this.vector = vector;
  }
}
