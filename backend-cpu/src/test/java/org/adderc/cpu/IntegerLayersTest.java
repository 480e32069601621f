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
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;

/** Scales are powers of two here, so results must equal the reference's to the bit. */
@Tag("kernels")
@PropertyDefaults(tries = 60, shrinking = ShrinkingMode.OFF)
class IntegerLayersTest {
  private static final Window POINT = Window.square(1, 1, 0);
  private static final Window SAME = Window.square(3, 1, 1);

  /** Builds layers whose inputs and weights share one grid. */
  private record Net(TestGraph g, int bits, float step, int zeroPoint) {
    static Net drawn(long seed, Draws draws) {
      int bits = draws.oneOf(2, 4, 5, 6, 7, 8);
      int top = (1 << bits) - 1;
      return new Net(new TestGraph(seed), bits, 1f / (top + 1), draws.oneOf(0, top / 3, top));
    }

    int top() {
      return (1 << bits) - 1;
    }

    Op.Clamp range() {
      return new Op.Clamp(-zeroPoint * step, (top() - zeroPoint) * step);
    }

    Node levels(Value x) {
      Tensor zero = Tensor.zeros(ElementType.UINT8);
      zero.bytes()[0] = (byte) zeroPoint;
      Constant spacing = Constant.scalar("step", step);
      return g.node(new Op.Quantize(1), g.node(range(), x), spacing, new Constant("zero", zero));
    }

    /** Its results spread over the grid, whatever its depth. */
    Node layer(Value levels, int filters, Window window, int groups, int terms) {
      int[] shape = new int[window.rank() + 2];
      Arrays.setAll(shape, axis -> axis < 2 ? 1 : window.axis(axis - 2).kernel());
      shape[0] = filters * terms;
      shape[1] = levels.type().dimension(1) / groups;
      Tensor weights = g.random(TensorType.of(ElementType.UINT8, shape));
      for (int index = 0; index < weights.size(); index++) {
        weights.bytes()[index] &= (byte) top();
      }
      float[] scales = new float[filters];
      float[] biases = new float[filters];
      for (int filter = 0; filter < filters; filter++) {
        float size = step / Integer.highestOneBit(shape[1] * window.taps());
        scales[filter] = filter % 3 == 0 ? size : -size;
        biases[filter] = (filter % 5 - 2) / 4f;
      }
      return g.node(
          new Op.IntegerAdderConv(window, groups, zeroPoint, terms),
          levels,
          new Constant("weights", weights),
          Constant.floats("scale", scales),
          Constant.floats("bias", biases));
    }

    Node layer(Value levels, int filters, Window window) {
      return layer(levels, filters, window, 1, 1);
    }

    List<String> check(int threads, Value... results) {
      Graph graph = g.build(results);
      return OnCpu.equalsTheReference(graph, threads, g.randomInputs(graph));
    }
  }

  @Property(seed = "1", tries = 250)
  void layersOfEveryWidthEqualTheReference(@ForAll long seed) {
    Draws draws = new Draws(seed);
    Net net = Net.drawn(seed, draws);
    Window window = draws.window(draws.oneOf(0, 1, 2, 2, 2, 3));
    int groups = window.rank() == 0 ? 1 : draws.oneOf(1, 1, 2, 5);
    int depth =
        groups > 1 && draws.sometimes() ? 1 : draws.between(1, window.rank() == 0 ? 600 : 13);
    int filters = groups * draws.between(1, draws.sometimes() && groups == 1 ? 70 : 9);
    Value x = net.levels(net.g().input(draws.shape(window, groups * depth)));
    Node layer = net.layer(x, filters, window, groups, draws.oneOf(1, 1, 2, 3, 6));
    Node fused =
        fused(layer, List.of(new Finish.Residual(), draws.clamp()), net.g().input(layer.type()));
    net.check(draws.between(1, 3), draws.sometimes() ? fused : layer);
  }

  @Property(seed = "2")
  void levelsPassFromOneLayerToTheNextWithNoStepBetween(@ForAll long seed) {
    Draws draws = new Draws(seed);
    Net net = Net.drawn(seed, draws);
    Window window = draws.window(draws.oneOf(0, 1, 2, 2, 3));
    Window unit =
        new Window(
            Collections.nCopies(window.rank(), Window.Axis.UNIT), Window.Padding.EXPLICIT, false);
    Value x = net.levels(net.g().input(draws.shape(window, draws.between(1, 7))));
    int filters = 4 * draws.between(1, 9);
    Node first = net.layer(x, filters, window, 1, draws.oneOf(1, 2));
    Node levels =
        fused(first, List.of(net.range(), new Finish.Quantize(net.step(), net.zeroPoint())));
    int groups = window.rank() > 0 && draws.sometimes() ? filters : 1;

    assertThat(net.check(2, net.layer(levels, filters, unit, groups, 1)))
        .containsExactly("quantize", "adder-int", "adder-int");
  }

  @Property(seed = "3")
  void oneEpilogueWritesAShortcutsFloatsAndTheNextLayersLevels(@ForAll long seed) {
    Draws draws = new Draws(seed);
    Net net = Net.drawn(seed, draws);
    int channels = 4 * draws.between(1, 6);
    int side = draws.oneOf(1, 3, 8, 21);
    Value x = net.g().input(draws.oneOf(1, 3), channels, side, side);
    for (int block = 0; block < 3; block++) {
      Node layer = net.layer(net.levels(x), channels, SAME);
      x = fused(layer, List.of(new Finish.Residual(), Op.Clamp.RELU), x);
    }

    assertThat(net.check(draws.between(1, 2), x))
        .containsExactly("quantize", "adder-int", "adder-int", "adder-int");
  }

  @Property(seed = "4")
  void levelsPassThroughConcatsAndMaxPools(@ForAll long seed) {
    Draws draws = new Draws(seed);
    Net net = Net.drawn(seed, draws);
    Window window = draws.window(2);
    int[] shape = draws.shape(window, 5);
    Value x = net.levels(net.g().input(shape));
    Node left = net.layer(x, 4 * draws.between(1, 3), POINT);
    Node right = net.layer(x, 4 * draws.between(1, 3), SAME);
    Node pooled = net.g().maxPool(net.g().node(new Op.Concat(1), left, right), window);

    List<String> kinds = net.check(draws.between(1, 2), net.layer(net.levels(pooled), 6, SAME));
    assertThat(kinds).containsOnlyOnce("quantize");
    if (shape[0] == 1) {
      assertThat(kinds).doesNotContain("concat");
    }
  }

  @Property(seed = "5", tries = 150)
  void tangledNetworksEqualTheReference(@ForAll long seed) {
    Draws draws = new Draws(seed);
    Net net = Net.drawn(seed, draws);
    TestGraph g = net.g();
    int channels = draws.oneOf(2, 3, 4, 8);
    int side = draws.oneOf(1, 3, 4, 9);
    List<Value> values = new ArrayList<>();
    values.add(g.input(draws.oneOf(1, 1, 3), channels, side, side));
    for (int count = draws.between(2, 9); count > 0; count--) {
      Value last = values.getLast();
      Value any = values.get(draws.between(0, values.size() - 1));
      Value x =
          switch (draws.between(0, 3)) {
            case 0 -> g.maxPool(last, SAME);
            case 1 -> g.node(new Op.Concat(1), any, last);
            default -> last;
          };
      Node layer = net.layer(net.levels(x), channels, SAME, draws.oneOf(1, 1, channels), 1);
      values.add(draws.sometimes() ? fused(layer, List.of(new Finish.Residual()), any) : layer);
    }
    net.check(draws.between(1, 3), values.getLast());
  }

  /** Each sum of maxima, of inputs and of weights is as large as it can be in one of these. */
  @Example
  void noSumOverflowsWithInputsAndWeightsAtTheirExtremes() {
    for (int bits = 4; bits <= 8; bits++) {
      for (int side : new int[] {1, 9}) {
        checkExtremes(bits, 20_001, side, 1);
      }
    }
  }

  @Example
  void theLongestLayerThatFitsIntegersIsExact() {
    for (int bits = 4; bits <= 8; bits++) {
      checkExtremes(bits, (Integer.MAX_VALUE >> 6) / ((1 << bits) - 1), 1, 6);
    }
    checkExtremes(8, (Integer.MAX_VALUE >> 1) / 255, 1, 1);
    checkExtremes(8, (Integer.MAX_VALUE >> 6) / 255, 9, 6);
  }

  /**
   * Filter 0 has top weights in its even terms and zeros in its odd ones, and filter 1 the rest.
   */
  private static void checkExtremes(int bits, int channels, int side, int terms) {
    Net net = new Net(new TestGraph(0), bits, 1, 0);
    Node layer = net.layer(net.levels(net.g().input(1, channels, side, side)), 2, POINT, 1, terms);
    double[] farFromZero = new double[2];
    double[] farFromTop = new double[2];
    for (int row = 0; row < 2 * terms; row++) {
      int weight = (row / terms + row % terms) % 2 == 0 ? net.top() : 0;
      Arrays.fill(layer.constant(1).bytes(), row * channels, (row + 1) * channels, (byte) weight);
      double count = channels * Math.pow(-0.5, row % terms);
      farFromZero[row / terms] += count * weight;
      farFromTop[row / terms] += count * (net.top() - weight);
    }
    Arrays.fill(layer.constant(2).floats(), -1);
    Arrays.fill(layer.constant(3).floats(), 0);

    try (CpuBackend backend = new CpuBackend(1)) {
      Graph graph = net.g().build(layer);
      Program program = backend.compile(graph);
      program.warmUp();
      assertThat(program.notices()).noneMatch(notice -> notice.contains("no kernel"));
      Tensor[] x = {Tensor.zeros(ElementType.FLOAT32, 1, channels, side, side)};
      Tensor[] y = OnCpu.outputsFor(graph);
      for (int level : new int[] {0, net.top()}) {
        Arrays.fill(x[0].floats(), level);
        program.run(x, y);
        float[] wanted = new float[2 * side * side];
        for (int index = 0; index < wanted.length; index++) {
          wanted[index] = (float) (level == 0 ? farFromZero : farFromTop)[index / (side * side)];
        }
        assertThat(y[0].floats()).as("%s bits, inputs at %s", bits, level).isEqualTo(wanted);
      }
    }
  }

  private static Node fused(Node layer, List<Finish> steps, Value... residual) {
    List<Value> operands = new ArrayList<>(layer.operands());
    operands.addAll(List.of(residual));
    return layer.with(new Op.Fused((Op.Layer) layer.op(), steps), operands);
  }
}
