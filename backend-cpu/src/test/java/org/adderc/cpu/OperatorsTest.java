package org.adderc.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.assertj.core.data.Offset;

@Tag("kernels")
@PropertyDefaults(tries = 60, shrinking = ShrinkingMode.OFF)
class OperatorsTest {
  private static final List<Op> FUNCTIONS =
      List.of(
          new Op.Unary(Op.Unary.Kind.ABS),
          new Op.Unary(Op.Unary.Kind.NEG),
          new Op.Unary(Op.Unary.Kind.SQRT),
          new Op.Unary(Op.Unary.Kind.SIGN),
          new Op.Unary(Op.Unary.Kind.RECIPROCAL),
          new Op.Unary(Op.Unary.Kind.FLOOR),
          new Op.Unary(Op.Unary.Kind.CEIL),
          new Op.Unary(Op.Unary.Kind.ROUND),
          new Op.Unary(Op.Unary.Kind.LOG),
          new Op.Unary(Op.Unary.Kind.EXP),
          new Op.Unary(Op.Unary.Kind.ERF),
          new Op.Unary(Op.Unary.Kind.SIGMOID),
          new Op.Unary(Op.Unary.Kind.TANH),
          new Op.Unary(Op.Unary.Kind.SOFTPLUS),
          new Op.Unary(Op.Unary.Kind.HARD_SWISH),
          new Op.Activation(Op.Activation.Kind.LEAKY_RELU, 0.1f, 0),
          new Op.Activation(Op.Activation.Kind.ELU, 1.5f, 0),
          new Op.Activation(Op.Activation.Kind.HARD_SIGMOID, 0.2f, 0.5f),
          new Op.Clamp(-1, 6));

  private static List<String> check(TestGraph g, Value... results) {
    Graph graph = g.build(results);
    return OnCpu.agreesOnKernels(graph, 2, g.randomInputs(graph));
  }

  @Example
  void functionsAreAccurateAtEveryMagnitudeAndKeepNaN() {
    float[] values = new float[4001];
    for (int index = 0; index < values.length; index++) {
      values[index] = (float) Math.pow(1.008, index - 3000) * (index % 2 == 0 ? 1 : -1);
    }
    values[0] = Float.NaN;
    values[1] = Float.POSITIVE_INFINITY;
    float[] awkward = {
      0, -0f, 1e-42f, 0.5f, -0.5f, 2.5f, -3.5f, 0.9999f, 0x1p23f - 0.5f, -0x1p23f - 1, 3e38f
    };
    System.arraycopy(awkward, 0, values, 2, awkward.length);
    Tensor input = Tensor.of(values, values.length);
    for (Op function : FUNCTIONS) {
      TestGraph g = new TestGraph(1);
      Graph graph = g.build(g.node(function, g.input(values.length)));
      float[] expected = ReferenceBackend.run(graph, input).getFirst().floats();
      try (CpuBackend backend = new CpuBackend(1)) {
        backend.compile(graph).warmUp();
        float[] actual = TestGraph.run(backend, graph, input).getFirst().floats();
        for (int index = 0; index < values.length; index++) {
          float error =
              Float.isFinite(expected[index]) ? 2e-6f * Math.abs(expected[index]) + 3e-7f : 0;
          assertThat(actual[index])
              .as("%s of %s", function, values[index])
              .isCloseTo(expected[index], Offset.offset(error));
        }
      }
    }
  }

  @Property(seed = "2", tries = 150)
  void binaryOperatorsBroadcast(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int[] shape = draws.anyShape(draws.between(0, 4));
    Op.Binary.Kind kind =
        draws.oneOf(
            Op.Binary.Kind.ADD,
            Op.Binary.Kind.SUB,
            Op.Binary.Kind.MUL,
            Op.Binary.Kind.DIV,
            Op.Binary.Kind.MIN,
            Op.Binary.Kind.MAX,
            Op.Binary.Kind.PRELU);
    Value a = g.input(kind == Op.Binary.Kind.PRELU ? shape : narrowed(shape, draws));
    Value b =
        draws.sometimes() ? g.weights(narrowed(shape, draws)) : g.input(narrowed(shape, draws));
    check(g, g.binary(kind, a, b));
  }

  private static int[] narrowed(int[] shape, Draws draws) {
    int dropped = draws.sometimes() ? draws.between(0, shape.length) : 0;
    return Arrays.stream(shape).skip(dropped).map(size -> draws.sometimes() ? 1 : size).toArray();
  }

  @Property(seed = "3", tries = 200)
  void reductionsAndSoftmaxWorkAlongAnyAxes(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    Value x = g.node(new Op.Clamp(-1, 9), g.input(draws.anyShape(4)));
    int first = draws.between(0, 3);
    List<Integer> axes = IntStream.range(0, 4).filter(_ -> !draws.sometimes()).boxed().toList();
    Op.Reduce.Kind kind = draws.oneOf(Op.Reduce.Kind.values());
    Value nearOne = g.node(new Op.Clamp(0.99f, 1.01f), g.add(x, Constant.scalar("half", 0.5f)));
    check(
        g,
        g.node(
            new Op.Reduce(kind, axes, draws.sometimes()),
            kind == Op.Reduce.Kind.PRODUCT ? nearOne : x),
        g.node(new Op.Softmax(first, draws.sometimes()), x));
  }

  @Property(seed = "4")
  void normalisationsAgreeWithTheReference(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    Value x = g.input(draws.anyShape(4));
    check(
        g,
        g.batchNorm(x),
        g.node(new Op.Lrn(draws.between(1, 6), 3, draws.oneOf(0.75f, 0.6f), 0.5f), x));
  }

  @Property(seed = "5")
  void movesAgreeWithTheReference(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int[] shape = draws.anyShape(3);
    Value x = g.input(shape);
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2));
    Collections.shuffle(order, new Random(seed));
    int axis = draws.between(0, 2);
    check(
        g,
        g.node(new Op.Transpose(order), x),
        g.node(new Op.Concat(axis), x, g.weights(shape), x),
        g.node(
            new Op.Slice(List.of(axis), List.of(-2)),
            x,
            Constant.longs("from", -1),
            Constant.longs("to", -99)),
        g.node(
            new Op.Pad(draws.oneOf(Op.Pad.Mode.CONSTANT, Op.Pad.Mode.EDGE)),
            x,
            Constant.longs("pads", 0, 1, 2, 1, 0, 3),
            Constant.scalar("value", 7)),
        g.node(new Op.Gather(axis), x, Constant.longs("indices", -1, 0, 0)),
        g.node(new Op.Tile(), x, Constant.longs("repeats", 1, 2, 3)));
  }

  @Property(seed = "6")
  void matrixProductsBroadcastTheirStacks(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int depth = draws.between(1, 150);
    int[] a =
        draws.oneOf(
            new int[] {depth},
            new int[] {draws.between(1, 110), depth},
            new int[] {2, 1, 9, depth});
    int[] b =
        draws.oneOf(
            new int[] {depth}, new int[] {depth, draws.between(1, 70)}, new int[] {3, depth, 5});
    check(g, g.node(new Op.MatMul(), g.relu(g.input(a)), g.relu(g.input(b))));
  }

  @Property(seed = "7", tries = 60)
  void resizingAgreesWithTheReference(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    Sampling sampling =
        new Sampling(
            draws.oneOf(Sampling.Mode.values()),
            draws.oneOf(Sampling.Coordinates.values()),
            draws.oneOf(Sampling.Rounding.values()),
            -0.75f,
            draws.sometimes());
    Constant sizes = Constant.longs("sizes", 2, 3, draws.between(1, 6), draws.between(1, 30));
    check(g, g.node(new Op.Resize(sampling), g.input(2, 3, 7, 11), sizes));
  }

  @Example
  void longLinesAreReducedWhole() {
    TestGraph g = new TestGraph(13);
    for (int inner : List.of(1, 5, 700)) {
      Value x = g.input(2, 1237, inner);
      check(
          g,
          Stream.of(Op.Reduce.Kind.MEAN, Op.Reduce.Kind.MIN, Op.Reduce.Kind.MAX)
              .map(kind -> g.node(new Op.Reduce(kind, List.of(1), false), x))
              .toArray(Value[]::new));
    }
  }

  @Example
  void commonPowersHaveKernels() {
    TestGraph g = new TestGraph(12);
    Value x = g.node(new Op.Clamp(0.1f, 9), g.input(99));
    check(
        g,
        Stream.of(-1f, 0.5f, 2f, 3f)
            .map(exponent -> g.binary(Op.Binary.Kind.POW, x, Constant.scalar("power", exponent)))
            .toArray(Value[]::new));
  }

  @Example
  void lrnPassesNaNToNeighbouringChannels() {
    TestGraph g = new TestGraph(11);
    Graph graph = g.build(g.node(new Op.Lrn(3, 1, 0.75f, 1), g.input(1, 5, 6, 6)));
    Tensor[] inputs = g.randomInputs(graph);
    inputs[0].floats()[40] = Float.NaN;
    OnCpu.agreesOnKernels(graph, 1, inputs);
  }

  @Example
  void aClampJoinsTheSumOrBatchNormBeforeIt() {
    TestGraph g = new TestGraph(8);
    Value x = g.input(1, 3, 50, 50);
    assertThat(check(g, g.relu(g.add(g.relu(g.batchNorm(x)), x)))).hasSize(2);
  }

  @Example
  void quantizingAndDequantizingIsOneStep() {
    TestGraph g = new TestGraph(9);
    Tensor zero = Tensor.zeros(ElementType.INT8);
    zero.bytes()[0] = -20;
    Constant step = Constant.scalar("step", 0.004f);
    Constant zeroPoint = new Constant("zero", zero);
    Node levels = g.node(new Op.Quantize(1), g.input(1, 999), step, zeroPoint);
    assertThat(check(g, g.node(new Op.Dequantize(1), levels, step, zeroPoint))).hasSize(1);
  }

  @Example
  void aNodeWithNoKernelRunsOnTheReferenceAndSaysSo() {
    TestGraph g = new TestGraph(10);
    Node sine = g.node(new Op.Unary(Op.Unary.Kind.SIN), g.relu(g.input(4, 9)));
    Graph graph = g.build(sine, g.relu(g.reshape(sine, 6, 6)));
    OnCpu.agrees(graph, 2, Agreement.OPERATOR, g.randomInputs(graph));
    try (CpuBackend backend = new CpuBackend(1)) {
      assertThat(backend.compile(graph).notices())
          .anySatisfy(
              notice -> assertThat(notice).contains("no kernel for Unary node", sine.name()));
    }
  }
}
