package org.adderc.onnx.write;

import static org.adderc.onnx.format.Protos.choice;
import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.integers;
import static org.adderc.onnx.format.Protos.real;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.format.Spellings;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.NodeProto;

/** Says which ONNX operator stands for each of the IR's. */
record Raiser(Spelling out, int opset) {
  void raise() {
    switch (out.node().op()) {
      case Op.Conv conv -> new WindowRaiser(out).conv(conv);
      case Op.AdderConv adder -> new WindowRaiser(out).adderConv(adder);
      case Op.ConvTranspose transpose -> new WindowRaiser(out).convTranspose(transpose);
      case Op.Pool pool -> new WindowRaiser(out).pool(pool);
      case Op.IntegerAdderConv _, Op.Fused _ ->
          throw new IllegalArgumentException("a file cannot hold the fused node " + out.node());
      case Op.MatMul _ -> out.as("MatMul");
      case Op.BatchNorm(float epsilon) -> out.as("BatchNormalization", real("epsilon", epsilon));
      case Op.Lrn(int size, float alpha, float beta, float bias) ->
          out.as(
              "LRN",
              integer("size", size),
              real("alpha", alpha),
              real("beta", beta),
              real("bias", bias));
      case Op.Reduce reduce -> reduce(reduce);
      case Op.ArgExtreme(boolean largest, int axis, boolean keepDims, boolean last) ->
          out.as(
              largest ? "ArgMax" : "ArgMin",
              integer("axis", axis),
              flag("keepdims", keepDims),
              flag("select_last_index", last));
      case Op.Softmax(int axis, boolean log) ->
          out.as(log ? "LogSoftmax" : "Softmax", integer("axis", axis));
      case Op.ArgSort sort -> argSort(sort);
      case Op.Clamp clamp -> clamp(clamp);
      case Op.Activation activation -> activation(activation);
      case Op.Unary(var kind) -> out.as(Spellings.of(kind));
      case Op.Binary(var kind) -> binary(kind);
      case Op.Where _ -> out.as("Where");
      case Op.Cast(ElementType to) -> out.as("Cast", integer("to", DataTypes.code(to)));
      case Op.Quantize(int axis) -> quantization("QuantizeLinear", axis);
      case Op.Dequantize(int axis) -> quantization("DequantizeLinear", axis);
      case Op.Reshape(boolean allowZero) -> out.as("Reshape", flag("allowzero", allowZero));
      case Op.Flatten(int axis) -> out.as("Flatten", integer("axis", axis));
      case Op.Squeeze(var axes) -> overAxes("Squeeze", axes);
      case Op.Unsqueeze(var axes) -> overAxes("Unsqueeze", axes);
      case Op.Transpose(var order) when order.isEmpty() -> out.as("Identity");
      case Op.Transpose(var order) -> out.as("Transpose", integers("perm", order));
      case Op.Concat(int axis) -> out.as("Concat", integer("axis", axis));
      case Op.Slice(var axes, var steps) ->
          out.as("Slice", out.operands(out.integers("axes", axes), out.integers("steps", steps)));
      case Op.Pad(var mode) -> out.as("Pad", choice("mode", mode));
      case Op.Gather(int axis) -> out.as("Gather", integer("axis", axis));
      case Op.Scatter(var update) when update == Op.Scatter.Update.REPLACE ->
          out.as("ScatterElements");
      case Op.Scatter(var update) -> out.as("ScatterElements", choice("reduction", update));
      case Op.Expand _ -> out.as("Expand");
      case Op.Tile _ -> out.as("Tile");
      case Op.Shape _ -> out.as("Shape");
      case Op.Range _ -> out.as("Range");
      case Op.Resize(Sampling sampling) -> resize(sampling);
      case Op.GridSample sample -> gridSample(sample);
      case Op.RoiAlign align -> roiAlign(align);
      case Op.NonMaxSuppression(boolean centred, _) ->
          out.as("NonMaxSuppression", flag("center_point_box", centred));
      case Op.Recurrent(Recurrence layer, _) -> new RecurrentRaiser(out, layer).raise();
    }
  }

  static boolean isDilated(Window window) {
    return window.axes().stream().anyMatch(axis -> axis.dilation() > 1);
  }

  /** To ONNX, no axes would mean all of them. */
  private void overAxes(String type, List<Integer> axes, AttributeProto... attributes) {
    if (axes.isEmpty()) {
      out.as("Identity");
    } else {
      out.as(type, out.operands(out.integers("axes", axes)), attributes);
    }
  }

  private void reduce(Op.Reduce reduce) {
    TensorType x = out.node().operand(0).type();
    List<Integer> spatial = IntStream.range(2, x.rank()).boxed().toList();
    boolean global = reduce.keepDims() && !spatial.isEmpty() && reduce.axes().equals(spatial);
    AttributeProto keepDims = flag("keepdims", reduce.keepDims());
    if (global && reduce.kind() == Op.Reduce.Kind.MEAN && x.element().isFloatingPoint()) {
      out.as("GlobalAveragePool");
    } else if (opset >= 18 || reduce.kind() == Op.Reduce.Kind.SUM || reduce.axes().isEmpty()) {
      overAxes(Spellings.of(reduce.kind()), reduce.axes(), keepDims);
    } else {
      out.as(Spellings.of(reduce.kind()), integers("axes", reduce.axes()), keepDims);
    }
  }

  private void argSort(Op.ArgSort sort) {
    String length =
        out.step(
            "Shape",
            out.operands(),
            integer("start", sort.axis()),
            integer("end", sort.axis() + 1L));
    NodeProto top =
        Protos.node(
            "TopK",
            out.operands(length),
            out.fresh("sorted"),
            integer("axis", sort.axis()),
            flag("largest", sort.descending()));
    out.graph()
        .addFor(out.node(), top.toBuilder().addOutput(out.graph().nameOf(out.node())).build());
  }

  private void clamp(Op.Clamp clamp) {
    if (clamp.equals(Op.Clamp.RELU)) {
      out.as("Relu");
    } else {
      out.as("Clip", out.operands(out.scalar("min", clamp.min()), out.scalar("max", clamp.max())));
    }
  }

  private void activation(Op.Activation activation) {
    AttributeProto alpha = real("alpha", activation.alpha());
    switch (activation.kind()) {
      case LEAKY_RELU -> out.as("LeakyRelu", alpha);
      case ELU -> out.as("Elu", alpha);
      case HARD_SIGMOID -> out.as("HardSigmoid", alpha, real("beta", activation.beta()));
    }
  }

  private void binary(Op.Binary.Kind kind) {
    AttributeProto truncating = flag("fmod", true);
    if (kind == Op.Binary.Kind.FMOD) {
      out.as("Mod", truncating);
    } else if (kind == Op.Binary.Kind.MOD && out.node().type().element().isFloatingPoint()) {
      // For floats, this opset has only the remainder with the dividend's sign.
      String remainder = out.step("Mod", out.operands(), truncating);
      String shifted = out.step("Add", List.of(remainder, out.operand(1)));
      out.as("Mod", List.of(shifted, out.operand(1)), truncating);
    } else {
      out.as(Spellings.of(kind));
    }
  }

  /** ONNX wants a zero point for each scale. */
  private void quantization(String type, int axis) {
    Node node = out.node();
    String zero = out.operand(2);
    if (!node.operand(1).type().dims().equals(node.operand(2).type().dims())) {
      String shape = out.step("Shape", List.of(out.operand(1)));
      zero =
          out.step(node.operand(1).type().rank() == 0 ? "Reshape" : "Expand", List.of(zero, shape));
    }
    List<String> inputs = List.of(out.operand(0), out.operand(1), zero);
    if (node.operand(1).type().rank() == 0) {
      out.as(type, inputs);
    } else {
      out.as(type, inputs, integer("axis", axis));
    }
  }

  private void gridSample(Op.GridSample op) {
    String prefix = opset < 20 && op.mode() != Sampling.Mode.NEAREST ? "bi" : "";
    out.as(
        "GridSample",
        Protos.text("mode", prefix + op.mode().name().toLowerCase(Locale.ROOT)),
        choice("padding_mode", op.outside()),
        flag("align_corners", op.alignCorners()));
  }

  private void roiAlign(Op.RoiAlign op) {
    out.as(
        "RoiAlign",
        integer("output_height", op.height()),
        integer("output_width", op.width()),
        integer("sampling_ratio", op.samples()),
        real("spatial_scale", op.scale()),
        Protos.text(
            "coordinate_transformation_mode", op.halfPixel() ? "half_pixel" : "output_half_pixel"),
        Protos.text("mode", op.largest() ? "max" : "avg"));
  }

  private void resize(Sampling sampling) {
    Sampling.Coordinates coordinates = sampling.coordinates();
    Sampling.Rounding rounding = sampling.rounding();
    // Opset 13 dropped this mode. With the rounding that TensorFlow uses, another says the same.
    if (coordinates == Sampling.Coordinates.TF_HALF_PIXEL_FOR_NN
        && sampling.mode() == Sampling.Mode.NEAREST
        && rounding == Sampling.Rounding.FLOOR) {
      coordinates = Sampling.Coordinates.HALF_PIXEL;
      rounding = Sampling.Rounding.ROUND_PREFER_CEIL;
    }
    List<AttributeProto> attributes = new ArrayList<>();
    attributes.add(choice("mode", sampling.mode()));
    attributes.add(choice("coordinate_transformation_mode", coordinates));
    attributes.add(choice("nearest_mode", rounding));
    attributes.add(real("cubic_coeff_a", sampling.cubicCoefficient()));
    attributes.add(flag("exclude_outside", sampling.excludeOutside()));
    if (sampling.antialias()) {
      attributes.add(flag("antialias", true));
    }
    boolean bySize = out.node().operand(1).type().element() == ElementType.INT64;
    List<String> inputs =
        bySize
            ? List.of(out.operand(0), "", "", out.operand(1))
            : List.of(out.operand(0), "", out.operand(1));
    out.as("Resize", inputs, attributes.toArray(AttributeProto[]::new));
  }
}
