package org.adderc.cpu.layer;

import java.util.Optional;
import org.adderc.cpu.kernel.BlockFormula;
import org.adderc.cpu.kernel.BlockLoop;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.step.Levels;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;

/**
 * One kernel of an epilogue, with its parameters.
 *
 * @param rowsAtOnce the rows that it reads for each that it writes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Pass(BlockLoop loop, float[] parameters, int rowsAtOnce) {
  /** A formula, and the parameters that it takes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Choice(BlockFormula formula, float... parameters) {
    Pass pass(boolean ofIntegers, KernelSet kernels) {
      return new Pass(kernels.block(formula, ofIntegers), parameters, 1);
    }
  }

  /** Empty if no kernel does this step alone. */
  static Optional<Choice> choose(Finish step) {
    return Optional.ofNullable(
        switch (step) {
          case Op.Clamp clamp -> new Choice(BlockFormula.CLAMP, clamp.min(), clamp.max());
          case Finish.Residual _ -> adding(Op.Clamp.NONE);
          case Finish.Gate(Op.Unary gate) when gate.kind() == Op.Unary.Kind.SIGMOID ->
              new Choice(BlockFormula.SILU);
          case Finish.Gate(Op.Activation gate)
              when gate.kind() == Op.Activation.Kind.HARD_SIGMOID ->
              new Choice(BlockFormula.HARD_GATE, gate.alpha(), gate.beta());
          case Op.Unary unary when unary.kind() == Op.Unary.Kind.HARD_SWISH ->
              new Choice(BlockFormula.HARD_SWISH);
          case Op.Activation leaky when leaky.kind() == Op.Activation.Kind.LEAKY_RELU ->
              new Choice(BlockFormula.LEAKY_RELU, leaky.alpha());
          default -> null;
        });
  }

  /** A residual, and the clamp after it. */
  static Choice adding(Op.Clamp clamp) {
    return new Choice(BlockFormula.ADD_CLAMP, clamp.min(), clamp.max());
  }

  /** The pass that writes words of these levels. */
  static Pass quantizing(
      Levels levels, int channelsPerWord, boolean ofIntegers, KernelSet kernels) {
    BlockFormula formula =
        switch (channelsPerWord) {
          case 1 -> BlockFormula.LEVEL;
          case 2 -> BlockFormula.PAIR;
          default -> BlockFormula.QUAD;
        };
    float[] parameters = {levels.step(), levels.low(), levels.high(), levels.zeroPoint()};
    return new Pass(kernels.block(formula, ofIntegers), parameters, channelsPerWord);
  }

  void run(float[] source, float[] other, float[] target, Scaling scaling, Rows rows) {
    loop.run(source, other, target, scaling.table, parameters, rows);
  }
}
