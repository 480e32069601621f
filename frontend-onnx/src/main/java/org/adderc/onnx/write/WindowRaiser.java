package org.adderc.onnx.write;

import static org.adderc.onnx.format.Protos.flag;
import static org.adderc.onnx.format.Protos.integer;
import static org.adderc.onnx.format.Protos.integers;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.NodeProto;

/** Spells the operators that slide a window. */
record WindowRaiser(Spelling out) {
  private static final Window POINT = Window.NONE.planar();

  void conv(Op.Conv conv) {
    if (conv.window().rank() == 0 && conv.group() == 1) {
      out.as("Gemm", flag("transB", true));
    } else {
      layer(conv);
    }
  }

  void adderConv(Op.AdderConv adder) {
    layer(adder);
  }

  void convTranspose(Op.ConvTranspose op) {
    Window window = op.window().resolveTransposed(op.outputPadding());
    List<AttributeProto> attributes = geometry(window);
    attributes.add(integer("group", op.group()));
    attributes.add(integers("output_padding", op.outputPadding()));
    out.as("ConvTranspose", attributes.toArray(AttributeProto[]::new));
  }

  void pool(Op.Pool pool) {
    Window window = resolved(pool.window());
    List<AttributeProto> attributes = geometry(window);
    if (!Raiser.isDilated(window)) {
      // AveragePool has had the attribute only since opset 19.
      attributes.removeIf(attribute -> attribute.getName().equals("dilations"));
    }
    attributes.add(flag("ceil_mode", window.ceilMode()));
    if (pool.kind() != Op.Pool.Kind.MAX) {
      attributes.add(flag("count_include_pad", countsPads(pool)));
    }
    out.as(
        pool.kind() == Op.Pool.Kind.MAX ? "MaxPool" : "AveragePool",
        attributes.toArray(AttributeProto[]::new));
  }

  /** Whether an average counts pads, and has any. */
  static boolean countsPads(Op.Pool pool) {
    Window window = pool.window();
    boolean padded =
        window.padding() != Window.Padding.EXPLICIT
            || window.axes().stream().anyMatch(axis -> axis.padBegin() + axis.padEnd() > 0);
    return padded && pool.kind() == Op.Pool.Kind.AVERAGE_WITH_PADS;
  }

  private void layer(Op.Layer layer) {
    Node node = out.node();
    boolean adder = layer instanceof Op.AdderConv;
    boolean dense = layer.window().rank() == 0;
    Window window = dense ? POINT : resolved(layer.window());
    List<String> inputs = new ArrayList<>();
    for (Value operand : node.operands()) {
      inputs.add(dense && inputs.size() < 2 ? asPlanes(operand) : out.graph().nameOf(operand));
    }
    // AdderConv has no auto_pad, and runtimes refuse it on a dilated Conv.
    if (window.padding() != Window.Padding.EXPLICIT && (adder || Raiser.isDilated(window))) {
      inputs.set(0, padded(inputs.getFirst(), window));
      window = new Window(window.axes(), Window.Padding.EXPLICIT, false);
    }
    List<AttributeProto> attributes = geometry(window);
    attributes.add(integer("group", layer.group()));
    String result = dense ? out.fresh("planes") : out.graph().nameOf(node);
    NodeProto.Builder proto =
        NodeProto.newBuilder().setOpType("Conv").addAllInput(inputs).addOutput(result);
    if (adder) {
      proto.setDomain(Domains.ADDERC).setOpType(Domains.ADDER_CONV);
      attributes.removeIf(attribute -> attribute.getName().equals("kernel_shape"));
    }
    out.graph().addFor(node, proto.addAllAttribute(attributes).build());
    if (dense) {
      out.graph().addHelper(Protos.node("Flatten", List.of(result), out.graph().nameOf(node)));
    }
  }

  /** A matrix as R×C×1×1. A quantized one is reshaped as codes, to stay next to its layer. */
  private String asPlanes(Value matrix) {
    Optional<Rows> stored = out.graph().stored(matrix);
    if (stored.isPresent()) {
      return out.graph().initializer(matrix.name(), stored.get().asPlanes());
    }
    if (matrix instanceof Node real
        && real.op() instanceof Op.Dequantize
        && real.operand(1).type().rank() == 0) {
      GraphBuilder graph = out.graph();
      return out.step(
          "DequantizeLinear",
          List.of(
              asPlanes(real.operand(0)),
              graph.nameOf(real.operand(1)),
              graph.nameOf(real.operand(2))));
    }
    return out.step(
        "Unsqueeze", List.of(out.graph().nameOf(matrix), out.integers("axes", List.of(2, 3))));
  }

  /** The window with explicit pads, unless they hang on a dynamic dimension. */
  private Window resolved(Window window) {
    TensorType x = out.node().operand(0).type();
    int[] lengths = new int[window.rank()];
    for (int index = 0; index < lengths.length; index++) {
      if (!x.isFixed(index + 2) && !window.hasFixedPads()) {
        return window;
      }
      lengths[index] = x.isFixed(index + 2) ? x.dimension(index + 2) : 1;
    }
    return window.resolve(lengths);
  }

  /** Pads while the model runs, by max(0, extent − 1 − (length − 1) mod stride) in all. */
  private String padded(String x, Window window) {
    String lengths = out.step("Shape", List.of(x), integer("start", 2));
    String last = out.step("Sub", List.of(lengths, out.integers("one", List.of(1))));
    String phase =
        out.step("Mod", List.of(last, out.integers("strides", each(window, Window.Axis::stride))));
    String wanted =
        out.step(
            "Sub", List.of(out.integers("reach", each(window, axis -> axis.extent() - 1)), phase));
    String total = out.step("Max", List.of(wanted, out.integers("zero", List.of(0))));
    String half = out.step("Div", List.of(total, out.integers("two", List.of(2))));
    String rest = out.step("Sub", List.of(total, half));
    String none = out.integers("none", List.of(0, 0));
    List<String> parts =
        window.padding() == Window.Padding.SAME_UPPER
            ? List.of(none, half, none, rest)
            : List.of(none, rest, none, half);
    return out.step("Pad", List.of(x, out.step("Concat", parts, integer("axis", 0))));
  }

  private static List<AttributeProto> geometry(Window window) {
    List<AttributeProto> attributes = new ArrayList<>();
    attributes.add(integers("kernel_shape", each(window, Window.Axis::kernel)));
    attributes.add(integers("strides", each(window, Window.Axis::stride)));
    attributes.add(integers("dilations", each(window, Window.Axis::dilation)));
    if (window.padding() == Window.Padding.EXPLICIT) {
      List<Integer> pads = new ArrayList<>(each(window, Window.Axis::padBegin));
      pads.addAll(each(window, Window.Axis::padEnd));
      attributes.add(integers("pads", pads));
    } else {
      attributes.add(Protos.text("auto_pad", window.padding().name()));
    }
    return attributes;
  }

  private static List<Integer> each(Window window, ToIntFunction<Window.Axis> property) {
    return window.axes().stream().map(property::applyAsInt).toList();
  }
}
