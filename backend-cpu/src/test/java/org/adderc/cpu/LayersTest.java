package org.adderc.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;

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
  void depthwiseLayersAgreeWithTheReference(@ForAll long seed) {
    Case c = new Case(seed, 1);
    int channels = c.draws.between(2, 40);
    int filters = channels * c.draws.oneOf(1, 1, 2);
    Value x = c.g.input(c.draws.shape(c.window, channels));
    Node layer =
        c.draws.sometimes()
            ? c.g.adderConv(x, filters, c.window, channels, c.terms)
            : c.g.conv(x, filters, c.window, channels);
    c.check(c.maybeFused(layer));
  }

  @Property(seed = "5")
  void activationsAndResidualsRunInTheEpilogueInAnyOrder(@ForAll long seed) {
    Case c = new Case(seed, 0);
    Node layer = c.g.conv(c.x, c.filters, c.window, c.groups);
    List<Finish> steps = new ArrayList<>();
    for (int count = c.draws.between(1, 2); count > 0; count--) {
      steps.add(
          c.draws.<Finish>oneOf(
              c.draws.clamp(),
              new Finish.Gate(new Op.Unary(Op.Unary.Kind.SIGMOID)),
              new Finish.Gate(new Op.Activation(Op.Activation.Kind.HARD_SIGMOID, 0.2f, 0.5f)),
              new Op.Unary(Op.Unary.Kind.HARD_SWISH),
              new Op.Activation(Op.Activation.Kind.LEAKY_RELU, 0.1f, 0)));
    }
    steps.add(c.draws.between(0, steps.size()), new Finish.Residual());
    List<Value> operands = new ArrayList<>(layer.operands());
    operands.add(c.g.input(layer.type()));

    assertThat(c.check(layer.with(new Op.Fused((Op.Layer) layer.op(), steps), operands)))
        .containsExactly("conv");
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
    Node depthwise = g.conv(g.input(2, 30, 61, 57), 30, Window.square(3, 2, 1), 30);
    Node inPlace = g.adderConv(g.relu(g.input(1, 300, 33, 31)), 9, Window.square(1, 1, 0));
    Node staged = g.adderConv(g.relu(g.input(1, 40, 32, 32)), 9, Window.square(1, 1, 0));
    Graph graph = g.build(wide, deep, many, depthwise, inPlace, staged);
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
}
