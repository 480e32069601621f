package org.adderc.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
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
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;

@Tag("kernels")
@PropertyDefaults(tries = 120, shrinking = ShrinkingMode.OFF)
class LayersTest {
  /** One random layer's setting. */
  private static final class Case {
    final TestGraph g;
    final Draws draws;
    final Window window;
    final int groups;
    final int filters;
    final int terms;
    final Value x;

    Case(long seed, int lowestRank) {
      g = new TestGraph(seed);
      draws = new Draws(seed);
      window = draws.window(Math.max(lowestRank, draws.oneOf(0, 1, 2, 2, 2, 3)));
      groups = window.rank() == 0 ? 1 : draws.oneOf(1, 1, 2, 3);
      filters = groups * draws.between(1, draws.sometimes() && groups == 1 ? 70 : 13);
      x = g.input(draws.shape(window, groups * draws.between(1, window.rank() == 0 ? 600 : 7)));
      terms = draws.oneOf(1, 1, 1, 2, 3, 6);
    }

    Node maybeFused(Node layer) {
      if (draws.sometimes()) {
        return layer;
      }
      List<Value> operands = new ArrayList<>(layer.operands());
      boolean hasResidual = draws.sometimes();
      if (hasResidual) {
        operands.add(g.input(layer.type()));
      }
      return layer.with(new Op.Fused((Op.Layer) layer.op(), hasResidual, draws.clamp()), operands);
    }

    List<String> check(Value result) {
      Graph graph = g.build(result);
      return OnCpu.agreesOnKernels(graph, draws.between(1, 3), g.randomInputs(graph));
    }
  }

  @Property(seed = "1")
  void convolutionsAgreeWithTheReference(@ForAll long seed) {
    Case c = new Case(seed, 0);
    c.check(c.maybeFused(c.g.conv(c.x, c.filters, c.window, c.groups)));
  }

  @Property(seed = "2")
  void adderLayersAgreeOnSignedInputs(@ForAll long seed) {
    Case c = new Case(seed, 0);
    c.check(c.maybeFused(c.g.adderConv(c.x, c.filters, c.window, c.groups, c.terms)));
  }

  @Property(seed = "3")
  void adderLayersNeedNoShiftAfterARelu(@ForAll long seed) {
    Case c = new Case(seed, 0);
    Node layer = c.g.adderConv(c.g.relu(c.x), c.filters, c.window, c.groups, c.terms);
    assertThat(c.check(c.maybeFused(layer))).doesNotContain("shift");
  }

  @Property(seed = "4")
  void integerLayersAgreeWithTheReference(@ForAll long seed) {
    Case c = new Case(seed, 0);
    Value x = c.draws.sometimes() ? c.g.node(new Op.Clamp(-0.3f, 0.4f), c.x) : c.x;
    int zeroPoint = c.draws.oneOf(0, 77, 255);
    c.check(
        c.maybeFused(
            integerLayer(c.g, x, 0.005f, zeroPoint, c.filters, c.window, c.groups, c.terms)));
  }

  @Property(seed = "5", tries = 40)
  void levelsPassFromOneIntegerLayerToTheNextWithNoStepBetween(@ForAll long seed) {
    Case c = new Case(seed, 0);
    Node first = integerLayer(c.g, c.x, 0.005f, 128, 2 * c.filters, c.window, c.groups, 1);
    Window unit =
        new Window(
            Collections.nCopies(c.window.rank(), Window.Axis.UNIT), Window.Padding.EXPLICIT, false);
    List<Finish> steps = List.of(c.draws.clamp(), new Finish.Quantize(0.0625f, 100));
    Node levels = first.with(new Op.Fused((Op.Layer) first.op(), steps), first.operands());
    Node second = integerLayer(c.g, first, 0.0625f, 100, 5, unit, 1, 1);
    List<Value> operands = new ArrayList<>(second.operands());
    operands.set(0, levels);
    Graph graph = c.g.build(second.withOperands(operands));
    assertThat(OnCpu.agreesOnKernels(graph, 2, c.g.randomInputs(graph)))
        .containsExactly("quantize", "adder-int", "adder-int");
  }

  @Property(seed = "6", tries = 40)
  void transposedConvolutionsAgreeWithTheReference(@ForAll long seed) {
    Case c = new Case(seed, 1);
    int[] shape = c.x.type().shape();
    int[] weights = shape.clone();
    weights[0] = shape[1];
    weights[1] = c.draws.between(1, 4);
    List<Integer> extra = new ArrayList<>();
    for (int axis = 0; axis < c.window.rank(); axis++) {
      shape[axis + 2] += 4;
      weights[axis + 2] = c.window.axis(axis).kernel();
      extra.add(c.draws.between(0, c.window.axis(axis).stride() - 1));
    }
    Op op = new Op.ConvTranspose(c.window, c.groups, extra);
    c.check(
        c.g.node(op, c.g.input(shape), c.g.weights(weights), c.g.weights(weights[1] * c.groups)));
  }

  @Property(seed = "7")
  void poolsAgreeWithTheReference(@ForAll long seed) {
    Case c = new Case(seed, 1);
    Window window = new Window(c.window.axes(), Window.Padding.EXPLICIT, c.draws.sometimes());
    c.check(c.g.node(new Op.Pool(c.draws.oneOf(Op.Pool.Kind.values()), window), c.x));
  }

  @Example
  void layersTooLargeForOneBandOrOneBlockAgree() {
    TestGraph g = new TestGraph(8);
    Node wide = g.adderConv(g.relu(g.input(1, 70, 41, 37)), 9, Window.square(3, 1, 1));
    Node deep = g.adderConv(g.relu(g.input(3, 300, 2, 2)), 100, Window.square(3, 1, 1));
    Node many = g.dense(g.input(150, 40), 50);
    Graph graph = g.build(wide, deep, many);
    OnCpu.agreesOnKernels(graph, 2, g.randomInputs(graph));
  }

  @Example
  void aWeightThatIsNaNSpoilsOnlyItsOwnFilter() {
    TestGraph g = new TestGraph(11);
    Node layer = g.adderConv(g.input(1, 2, 6, 6), 3, Window.square(3, 1, 1));
    layer.constant(1).floats()[20] = Float.NaN;
    Graph graph = g.build(layer);
    OnCpu.agreesOnKernels(graph, 1, g.randomInputs(graph));
  }

  @Example
  void integerSumsDoNotOverflowAtTheLargestDistance() {
    int channels = 20_000;
    for (int side : new int[] {1, 9}) {
      TestGraph g = new TestGraph(9);
      Node layer =
          integerLayer(g, g.input(1, channels, side, side), 1, 0, 2, Window.square(1, 1, 0), 1, 1);
      Arrays.fill(layer.constant(1).bytes(), (byte) 255);
      Arrays.fill(layer.constant(2).floats(), 1);
      Arrays.fill(layer.constant(3).floats(), 0);
      try (CpuBackend backend = new CpuBackend(1)) {
        Graph graph = g.build(layer);
        backend.compile(graph).warmUp();
        Tensor zeros = Tensor.zeros(ElementType.FLOAT32, 1, channels, side, side);
        assertThat(TestGraph.run(backend, graph, zeros).getFirst().floats())
            .containsOnly(-255f * channels);
      }
    }
  }

  @Example
  void aResidualNetworkAgreesInChunksOfItsBatch() {
    TestGraph g = new TestGraph(10);
    Value x = g.relu(g.conv(g.input(11, 3, 30, 30), 12, Window.square(3, 1, 1)));
    Value block = g.relu(g.add(x, g.adderConv(x, 12, Window.square(3, 1, 1))));
    Graph graph = g.build(g.dense(g.flatten(g.globalAveragePool(block)), 10), x);
    for (int threads = 1; threads <= 4; threads++) {
      assertThat(OnCpu.agrees(graph, threads, Agreement.CNN, g.randomInputs(graph)))
          .doesNotContain("reference");
    }
  }

  /** Its scales are powers of two, so a following Quantize sees the reference's values exactly. */
  private static Node integerLayer(
      TestGraph g,
      Value x,
      float step,
      int zeroPoint,
      int filters,
      Window window,
      int groups,
      int terms) {
    Tensor zero = Tensor.zeros(ElementType.UINT8);
    zero.bytes()[0] = (byte) zeroPoint;
    Node levels =
        g.node(new Op.Quantize(1), x, Constant.scalar("step", step), new Constant("zero", zero));
    int[] shape = g.adderConv(x, filters, window, groups, terms).operand(1).type().shape();
    Constant weights = new Constant("weights", g.random(TensorType.of(ElementType.UINT8, shape)));
    float[] scales = new float[filters];
    float[] biases = new float[filters];
    for (int filter = 0; filter < filters; filter++) {
      scales[filter] = Math.scalb(filter % 3 == 0 ? -1f : 1f, -9 - filter % 2);
      biases[filter] = filter % 5;
    }
    return g.node(
        new Op.IntegerAdderConv(window, groups, zeroPoint, terms),
        levels,
        weights,
        Constant.floats("scale", scales),
        Constant.floats("bias", biases));
  }
}
