package org.adderc.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;

/** Graphs that between them reach every kernel, at sizes that fill no tile evenly. */
public enum Cases {
  LAYERS,
  SMALL_LAYERS,
  TERMS,
  WINDOWS,
  ELEMENTWISE,
  MOVES,
  CLASSIFIER;

  public Graph graph() {
    TestGraph g = new TestGraph(1);
    return switch (this) {
      case LAYERS -> layers(g);
      case SMALL_LAYERS -> smallLayers(g);
      case TERMS -> terms(g);
      case WINDOWS -> windows(g);
      case ELEMENTWISE -> elementwise(g);
      case MOVES -> moves(g);
      case CLASSIFIER -> classifier(g);
    };
  }

  /** Runs twice, on different inputs, wholly on the device. */
  public void check(Backend backend) {
    Graph graph = graph();
    Program program = backend.compile(graph);
    assertThat(program.notices()).isEmpty();
    check(program, graph, new TestGraph(2).randomInputs(graph));
    check(program, graph, new TestGraph(3).randomInputs(graph));
  }

  public static void check(Program program, Graph graph, Tensor... inputs) {
    Tensor[] outputs = outputsOf(graph);
    program.run(inputs, outputs);
    List<Tensor> expected = ReferenceBackend.run(graph, inputs);
    for (int index = 0; index < outputs.length; index++) {
      try {
        Agreement.OPERATOR.check(outputs[index], expected.get(index));
      } catch (AssertionError e) {
        throw new AssertionError("output %s, %s".formatted(index, e.getMessage()), e);
      }
    }
  }

  /** Quantizes the floats nearest to each point that is halfway between two levels, and beyond. */
  public static void checkHalfSteps(Backend backend) {
    TestGraph g = new TestGraph(1);
    float[] values = new float[7 * 300];
    Node codes = quantize(g, g.input(values.length));
    float step = codes.constant(1).floats()[0];
    for (int index = 0; index < values.length; index++) {
      int halfSteps = 2 * (index / 7 - 150) + 1;
      float half = halfSteps * step / 2;
      values[index] = half + (index % 7 - 3) * Math.ulp(half);
    }
    values[0] = -1e30f;
    values[1] = 1e30f;
    Graph graph = g.build(codes);
    Tensor[] input = {Tensor.of(values, values.length)};
    Tensor[] outputs = outputsOf(graph);
    Program program = backend.compile(graph);
    program.run(input, outputs);
    assertThat(program.notices()).isEmpty();
    Agreement.EXACT.check(outputs[0], ReferenceBackend.run(graph, input).getFirst());
  }

  public static Tensor[] outputsOf(Graph graph) {
    return graph.outputs().stream()
        .map(output -> Tensor.zeros(output.type().element(), output.type().shape()))
        .toArray(Tensor[]::new);
  }

  private static Graph layers(TestGraph g) {
    Value x = g.input(2, 6, 9, 7);
    Window uneven = Window.of(new Window.Axis(3, 2, 1, 0, 2), new Window.Axis(2, 1, 3, 2, 1));
    Node conv = g.conv(x, 70, Window.square(3, 1, 1));
    return g.build(
        conv,
        fused(g.adderConv(x, 10, uneven, 2), g.input(2, 10, 5, 7), new Op.Clamp(-1, 0.25f)),
        integerAdder(g, quantize(g, x), 16, Window.square(3, 1, 1)),
        g.adderConv(g.input(1, 32, 64), 8, Window.of(Window.Axis.UNIT)));
  }

  private static Graph smallLayers(TestGraph g) {
    Value x = g.input(2, 6, 9, 7);
    Value row = g.input(1, 40);
    return g.build(
        g.conv(x, 12, Window.square(3, 2, 1), 6),
        fused(g.adderConv(x, 3, Window.square(3, 1, 1)), g.input(2, 3, 9, 7), Op.Clamp.RELU),
        integerAdder(g, quantize(g, x), 2, Window.square(2, 1, 0)),
        g.dense(row, 70),
        g.adderConv(row, 9, Window.NONE));
  }

  private static Graph terms(TestGraph g) {
    Value x = g.input(2, 4, 5, 3);
    Node codes = quantize(g, x);
    Window same = Window.square(3, 1, 1);
    return g.build(
        fused(g.adderConv(x, 10, same, 2, 3), g.input(2, 10, 5, 3), Op.Clamp.RELU),
        integerAdder(g, codes, 5, same, 1, 2),
        integerAdder(g, codes, 4, same, 4, 6),
        g.adderConv(g.input(1, 40), 9, Window.NONE, 1, 4));
  }

  private static Graph windows(TestGraph g) {
    Value x = g.input(2, 5, 8, 7);
    Window overhanging = new Window(Window.square(3, 2, 1).axes(), Window.Padding.EXPLICIT, true);
    return g.build(
        g.maxPool(x, overhanging),
        g.node(new Op.Pool(Op.Pool.Kind.AVERAGE, overhanging), x),
        g.node(new Op.Pool(Op.Pool.Kind.AVERAGE_WITH_PADS, overhanging), x),
        g.globalAveragePool(x),
        g.node(new Op.Reduce(Op.Reduce.Kind.MIN, List.of(1), false), x),
        g.node(new Op.Softmax(1, false), x),
        g.node(new Op.Softmax(3, true), x),
        g.node(new Op.Lrn(4, 0.5f, 0.75f, 1), x));
  }

  private static Graph elementwise(TestGraph g) {
    Value x = g.input(2, 5, 4, 3);
    Node codes = quantize(g, x);
    return g.build(
        g.batchNorm(x),
        g.binary(Op.Binary.Kind.PRELU, x, g.weights(5, 1, 1)),
        g.binary(Op.Binary.Kind.MAX, g.input(2, 1, 4, 1), x),
        g.node(new Op.Unary(Op.Unary.Kind.SIGMOID), x),
        g.node(new Op.Unary(Op.Unary.Kind.HARD_SWISH), x),
        g.node(new Op.Activation(Op.Activation.Kind.ELU, 0.5f, 0), x),
        codes,
        g.node(new Op.Dequantize(1), codes, codes.operand(1), codes.operand(2)));
  }

  private static Graph moves(TestGraph g) {
    Value x = g.input(2, 5, 4, 3);
    Op.Slice slice = new Op.Slice(List.of(1, 2), List.of(2, -1));
    Constant pads = Constant.longs("pads", 0, 2, -1, 0, 0, 1, 1, 0);
    return g.build(
        g.node(new Op.Transpose(List.of(0, 2, 3, 1)), x),
        g.node(slice, x, Constant.longs("starts", 1, 3), Constant.longs("ends", 5, 0)),
        g.node(new Op.Pad(Op.Pad.Mode.CONSTANT), x, pads, Constant.scalar("fill", 0.5f)),
        g.flatten(g.node(new Op.Concat(1), x, g.weights(2, 2, 4, 3), x)),
        g.node(new Op.Expand(), g.input(5, 1), Constant.longs("shape", 2, 5, 3)));
  }

  private static Graph classifier(TestGraph g) {
    Node stem = g.relu(g.conv(g.input(1, 3, 8, 8), 8, Window.square(3, 1, 1)));
    Node inner = g.relu(g.adderConv(stem, 8, Window.square(3, 1, 1)));
    Node block = fused(g.adderConv(inner, 8, Window.square(3, 1, 1)), stem, Op.Clamp.RELU);
    Node scores = g.dense(g.flatten(g.globalAveragePool(block)), 10);
    return g.build(g.node(new Op.Softmax(1, false), scores));
  }

  public static Node fused(Node layer, Value residual, Op.Clamp clamp) {
    List<Value> operands = new ArrayList<>(layer.operands());
    operands.add(residual);
    return layer.with(new Op.Fused((Op.Layer) layer.op(), true, clamp), operands);
  }

  /** On a grid that the values overflow at both ends. */
  public static Node quantize(TestGraph g, Value x) {
    Tensor zeroPoint = Tensor.zeros(ElementType.UINT8);
    zeroPoint.bytes()[0] = (byte) 130;
    return g.node(
        new Op.Quantize(1), x, Constant.scalar("step", 0.007f), new Constant("zero", zeroPoint));
  }

  public static Node integerAdder(TestGraph g, Node codes, int filters, Window window) {
    return integerAdder(g, codes, filters, window, 1, 1);
  }

  public static Node integerAdder(
      TestGraph g, Node codes, int filters, Window window, int groups, int terms) {
    Node like = g.adderConv(codes.operand(0), filters, window, groups, terms);
    Tensor weights = g.random(like.operand(1).type().withElement(ElementType.UINT8));
    return like.with(
        new Op.IntegerAdderConv(window, groups, 130, terms),
        codes,
        new Constant("levels", weights),
        like.operand(2),
        like.operand(3));
  }
}
