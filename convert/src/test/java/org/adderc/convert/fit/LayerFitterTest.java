package org.adderc.convert.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.Reference;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every fitted layer is judged by running it on the reference operators. */
class LayerFitterTest {
  private static final int ALL_PATCHES = Effort.MOST_PATCHES;

  private final TestGraph g = new TestGraph(1);

  record Layer(String kind, List<Integer> input, int filters, Window window, int group) {
    @Override
    public String toString() {
      return kind;
    }
  }

  static Stream<Layer> layers() {
    Window dilated = Window.of(new Window.Axis(3, 2, 2, 2, 1));
    return Stream.of(
        new Layer("padded", List.of(40, 8, 8, 8), 6, Window.square(3, 1, 1), 1),
        new Layer("grouped", List.of(40, 24, 8, 8), 12, Window.square(3, 2, 1), 6),
        new Layer("dilated 1-D", List.of(30, 12, 100), 5, dilated, 1),
        new Layer("fully connected", List.of(1500, 40), 70, Window.NONE, 1),
        new Layer("wider than a block", List.of(2500, 700), 3, Window.NONE, 1));
  }

  @ParameterizedTest
  @MethodSource("layers")
  void anAdderLayerFollowsItsConvolutionOnNewInputs(Layer layer) {
    int[] shape = layer.input().stream().mapToInt(Integer::intValue).toArray();
    Node conv = g.conv(g.input(shape), layer.filters(), layer.window(), layer.group());
    Tensor seen = activations(shape);
    Tensor unseen = activations(shape);

    Fit.Found fit = (Fit.Found) fitter(conv, seen, run(conv, seen), 5).asAdder(1, Optional.empty());

    Node adder = fit.asAdder(conv);
    assertThat(fit.explained()).isCloseTo(explained(adder, conv, seen), within(1e-3));
    assertThat(explained(adder, conv, unseen)).isGreaterThan(0.75);
  }

  @Test
  void eachTermLeavesAtMostHalfOfTheErrorOnNewInputs() {
    Node conv = g.dense(g.input(4000, 40), 40);
    Tensor seen = activations(4000, 40);
    Tensor unseen = activations(4000, 40);
    LayerFitter fitter = fitter(conv, seen, run(conv, seen), 3);

    double before = 1;
    for (int terms = 1; terms <= Op.AdderConv.MOST_TERMS; terms++) {
      Fit.Found fit = (Fit.Found) fitter.asAdder(terms, Optional.empty());
      double error = 1 - explained(fit.asAdder(conv), conv, unseen);
      assertThat(error).as("%d terms", terms).isLessThan(before / 2);
      before = error;
    }
  }

  @Test
  void inputsBeyondThoseSeenKeepTheirSlopes() {
    Node conv = g.dense(g.input(2000, 20), 8);
    Tensor seen = g.uniform(-1, 1, 2000, 20);

    Fit.Found fit = (Fit.Found) fitter(conv, seen, run(conv, seen), 3).asAdder(5, Optional.empty());

    assertThat(explained(fit.asAdder(conv), conv, g.uniform(-2, 2, 2000, 20))).isGreaterThan(0.97);
  }

  @Test
  void onAGridTheWeightsAreOnItAndTheFitCountsTheRoundingOfItsInputs() {
    Node conv = g.dense(g.input(2000, 20), 8);
    Tensor x = g.random(2000, 20);
    Grid grid = Grid.covering(-0.7f, 0.7f, 4);

    Fit.Found fit = (Fit.Found) fitter(conv, x, run(conv, x), 3).asAdder(3, Optional.of(grid));

    float[] rounded = fit.weights().floats().clone();
    grid.round(rounded);
    assertThat(fit.weights().floats()).isEqualTo(rounded);
    Graph quantized = Graph.of((Input) conv.operand(0), fit.asAdder(conv));
    quantized = QuantizeLayers.apply(quantized, Map.of(quantized.nodes().getFirst(), grid));
    assertThat(fit.explained())
        .isCloseTo(
            explained(ReferenceBackend.run(quantized, x).getFirst(), run(conv, x)), within(1e-3));
  }

  /** −|x − w| is x − w for a w above every x, and w − x for one below. */
  @Test
  void weightsOfOneSizeAreMatchedExactly() {
    float[] signs = {0.5f, -0.5f, -0.5f, 0.5f, -3, -3, -3, 3};
    Node conv = dense(Tensor.of(signs, 2, 4), 1, -2);
    Tensor x = g.random(2000, 4);

    Fit.Found fit = (Fit.Found) fitter(conv, x, run(conv, x), 5).asAdder(1, Optional.empty());

    assertThat(fit.scale().floats()).containsExactly(new float[] {0.5f, 3}, within(1e-4f));
    Agreement.OPERATOR.check(run(fit.asAdder(conv), x), run(conv, x));
  }

  @Test
  void sweepsLowerTheErrorThatRoundingLeaves() {
    Node conv = g.dense(g.input(3000, 30), 8);
    Tensor x = activations(3000, 30);
    Tensor y = run(conv, x);

    Fit.Found rounded = (Fit.Found) fitter(conv, x, y, 0).asAdder(1, Optional.empty());
    Fit.Found swept = (Fit.Found) fitter(conv, x, y, 5).asAdder(1, Optional.empty());

    assertThat(explained(swept.asAdder(conv), conv, x))
        .isGreaterThan(explained(rounded.asAdder(conv), conv, x));
  }

  @Test
  void aRefitFindsTheWeightsThatMadeTheTargets() {
    Node truth = dense(Tensor.of(new float[] {1, -2, 0.5f}, 1, 3), 4);
    Node start = dense(Tensor.of(new float[] {0, 0, 1}, 1, 3), 0);
    Tensor x = g.random(2000, 3);

    Fit.Found fit = (Fit.Found) fitter(start, x, run(truth, x), 0).asConvolution();

    assertThat(fit.weights().floats()).containsExactly(new float[] {1, -2, 0.5f}, within(0.03f));
    assertThat(fit.bias().floats()).containsExactly(new float[] {4}, within(0.01f));
  }

  @Test
  void aRefitLeavesTheWeightOfAnInputThatNeverVaried() {
    Node start = dense(Tensor.of(new float[] {1, 7}, 1, 2), 0);
    Tensor x = Tensor.of(new float[] {1, 0, 2, 0, 3, 0, 4, 0}, 4, 2);
    Tensor doubled = Tensor.of(new float[] {2, 4, 6, 8}, 4, 1);

    Fit.Found fit = (Fit.Found) fitter(start, x, doubled, 0).asConvolution();

    assertThat(fit.weights().floats()[0]).isBetween(1.5f, 2f);
    assertThat(fit.weights().floats()[1]).isEqualTo(7);
  }

  @Test
  void aFilterOfZerosBecomesItsBias() {
    Node conv = dense(Tensor.of(new float[] {0, 0, 1, -1}, 2, 2), 5, 0);
    Tensor x = g.random(100, 2);

    Fit.Found fit = (Fit.Found) fitter(conv, x, run(conv, x), 5).asAdder(1, Optional.empty());

    Agreement.OPERATOR.check(run(fit.asAdder(conv), x), run(conv, x));
  }

  @Test
  void constantInputsCannotBeFitted() {
    Node conv = dense(g.random(2, 3), 0, 0);
    Tensor x = g.random(50, 3);
    Arrays.fill(x.floats(), 0.3f);

    assertThat(fitter(conv, x, run(conv, x), 5).asAdder(1, Optional.empty()))
        .isEqualTo(new Fit.Impossible("its inputs are constant on the calibration data"));
  }

  @Test
  void inputsThatAreNotNumbersCannotBeFitted() {
    Node conv = dense(g.random(2, 3), 0, 0);
    Tensor x = g.random(50, 3);
    x.floats()[7] = Float.NaN;

    assertThat(fitter(conv, x, run(conv, x), 5).asAdder(1, Optional.empty()))
        .isInstanceOfSatisfying(
            Fit.Impossible.class, fit -> assertThat(fit.reason()).contains("not numbers"));
  }

  private Node dense(Tensor weights, float... bias) {
    return g.node(
        new Op.Conv(Window.NONE, 1),
        g.input(-1, weights.dimension(1)),
        new Constant("weights", weights),
        Constant.floats("bias", bias));
  }

  /** Like what a ReLU gives: half of the values are zero. */
  private Tensor activations(int... shape) {
    Tensor tensor = g.random(shape);
    for (int index = 0; index < tensor.size(); index++) {
      tensor.floats()[index] = Math.max(0, tensor.floats()[index]);
    }
    return tensor;
  }

  private static LayerFitter fitter(Node conv, Tensor inputs, Tensor targets, int sweeps) {
    LayerSamples samples =
        new LayerSamples(List.of(inputs), List.of(new LayerSamples.Summand(1, List.of(targets))));
    Effort effort = new Effort(ALL_PATCHES, sweeps, 0.01);
    return new LayerFitter(conv, samples, effort, 0, Tasks.SERIAL);
  }

  private static Tensor run(Node layer, Tensor x) {
    List<Constant> operands =
        Stream.concat(
                Stream.of(new Constant("x", x)),
                layer.operands().stream().skip(1).map(Constant.class::cast))
            .toList();
    return Reference.evaluate(
        layer.withOperands(operands), operands.stream().map(Constant::tensor).toList());
  }

  /** One less the squared error, as a share of the variance around each filter's own mean. */
  private static double explained(Node adder, Node conv, Tensor x) {
    return explained(run(adder, x), run(conv, x));
  }

  private static double explained(Tensor actual, Tensor wanted) {
    float[] given = actual.floats();
    int filters = wanted.dimension(1);
    int plane = wanted.size() / wanted.dimension(0) / filters;
    double[] means = new double[filters];
    for (int at = 0; at < given.length; at++) {
      means[at / plane % filters] += (double) wanted.floats()[at] * filters / given.length;
    }
    double error = 0;
    double variance = 0;
    for (int at = 0; at < given.length; at++) {
      error += Math.pow(given[at] - wanted.floats()[at], 2);
      variance += Math.pow(wanted.floats()[at] - means[at / plane % filters], 2);
    }
    return 1 - error / variance;
  }
}
