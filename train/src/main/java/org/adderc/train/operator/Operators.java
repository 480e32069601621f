package org.adderc.train.operator;

import java.util.Optional;
import java.util.function.Function;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.passes.quantize.Grid;
import org.adderc.train.tape.Step;

/** The table of operators that have a gradient and nothing to learn. */
public final class Operators {
  private Operators() {}

  /** What makes the step of a node, or nothing if it has no gradient here. */
  public static Optional<Function<Site, Step>> stepFor(Node node) {
    return switch (node.op()) {
      case Op.Clamp clamp -> Optional.of(site -> new ClampStep(site, clamp));
      case Op.Unary unary -> Curve.of(unary).map(curve -> site -> new CurveStep(site, curve));
      case Op.Activation activation ->
          Optional.of(site -> new CurveStep(site, Curve.of(activation)));
      case Op.Binary binary ->
          Surface.of(binary.kind()).map(surface -> site -> new BinaryStep(site, surface));
      case Op.Pool pool when pool.kind() == Op.Pool.Kind.MAX ->
          when(pool.window().rank() <= 2, site -> new MaxPoolStep(site, pool));
      case Op.Pool pool -> Optional.of(site -> new AverageStep(site, pool));
      case Op.Reduce reduce ->
          when(reduce.kind() != Op.Reduce.Kind.PRODUCT, site -> new ReduceStep(site, reduce));
      case Op.Softmax softmax -> Optional.of(site -> new SoftmaxStep(site, softmax));
      case Op.Lrn lrn -> Optional.of(site -> new LrnStep(site, lrn));
      case Op.MatMul _ -> Optional.of(MatMulStep::new);
      case Op.Concat _ -> Optional.of(MoveStep::new);
      case Op.Transpose _, Op.Slice _, Op.Pad _, Op.Gather _, Op.Expand _, Op.Tile _ ->
          when(node.isConstantFrom(1), MoveStep::new);
      case Op.Resize(Sampling sampling) when sampling.mode() == Sampling.Mode.NEAREST ->
          when(node.isConstantFrom(1), MoveStep::new);
      case Op.Resize(Sampling sampling) ->
          when(node.isConstantFrom(1), site -> new InterpolationStep(site, sampling));
      case Op.ConvTranspose op ->
          when(node.isConstantFrom(1), site -> new TransposedStep(site, op));
      case Op.Where _ -> Optional.of(WhereStep::new);
      default -> Optional.empty();
    };
  }

  /** The step of a Quantize node, which stands for the Dequantize after it too. */
  public static Step rounding(Site site, Grid grid) {
    return new RoundStep(site, grid);
  }

  private static Optional<Function<Site, Step>> when(boolean possible, Function<Site, Step> maker) {
    return possible ? Optional.of(maker) : Optional.empty();
  }
}
