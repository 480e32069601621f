package org.adderc.train.network;

import static org.adderc.train.network.Rig.BATCH;
import static org.adderc.train.network.Rig.MANHATTAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.Metric.InputGradient;
import org.adderc.cpu.train.Metric.WeightGradient;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Elements;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.train.layer.BatchNorm;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  private static final String ARCHITECTURES = "org.adderc.train.network.Architectures#all";

  @ParameterizedTest
  @MethodSource(ARCHITECTURES)
  void trainingStartsFromTheFunctionThatTheModelComputes(Graph graph) {
    Rig rig = new Rig(graph).thawed();

    Agreement.CNN.check(rig.logits(MANHATTAN), run(graph, rig.images));
  }

  @ParameterizedTest
  @MethodSource(ARCHITECTURES)
  void everyGradientMatchesFiniteDifferences(Graph graph) {
    Rig rig = new Rig(graph).thawed();

    for (Parameter parameter : rig.network.parameters()) {
      double[] gradient = rig.gradient(parameter, MANHATTAN);
      assertClose(
          parameter.name(), gradient, rig.finiteDifferences(parameter, MANHATTAN, gradient), 0.01);
    }
  }

  @ParameterizedTest
  @MethodSource(ARCHITECTURES)
  void anchoredLayersStartFromTheModelAndTheirGradientsMatchFiniteDifferences(Graph graph) {
    Rig rig = new Rig(graph, Normalisation.ANCHORED).thawed();
    Agreement.CNN.check(rig.logits(MANHATTAN), run(graph, rig.images));

    for (Parameter parameter : rig.network.parameters()) {
      double[] gradient = rig.gradient(parameter, MANHATTAN);
      assertClose(
          parameter.name(), gradient, rig.finiteDifferences(parameter, MANHATTAN, gradient), 0.01);
    }
  }

  @ParameterizedTest
  @MethodSource(ARCHITECTURES)
  void anAnchoredNetworkIsWrittenWithNoStatisticsOfABatch(Graph graph) {
    Rig rig = new Rig(graph, Normalisation.ANCHORED).thawed();
    changeEveryParameter(rig);
    Tensor learned = rig.logits(MANHATTAN);

    Agreement.CNN.check(run(Export.into(graph, rig.network, false), rig.images), learned);
  }

  /** Here the anchor's sample of the inputs is the whole batch, so its prediction is exact. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anAnchoredLayerKeepsItsMeanWhenItsWeightsMove(int terms) {
    TestGraph g = new TestGraph(2);
    Rig rig =
        new Rig(
                g.build(g.adderConv(g.input(1, 12), 1, Window.NONE, 1, terms)),
                Normalisation.ANCHORED)
            .thawed();
    double[] before = Elements.toDoubles(rig.logits(MANHATTAN));

    Vectors.scale(rig.network.layers().getFirst().weights().values(), 3);

    double[] after = Elements.toDoubles(rig.logits(MANHATTAN));
    assertThat(after).isNotEqualTo(before);
    assertThat(Arrays.stream(after).sum()).isCloseTo(Arrays.stream(before).sum(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(floats = {1.3f, 1.7f, 2})
  void theTrueGradientsOfADistanceAreItsDerivativesDividedByP(float p) {
    Rig rig =
        new Rig(Architectures.around((g, x) -> g.adderConv(x, 3, Window.square(3, 1, 1)))).thawed();
    var distance = new Metric.Distance(p, WeightGradient.TRUE, InputGradient.TRUE);

    for (LayerStep layer : rig.network.layers().subList(0, 2)) {
      double[] timesP =
          Arrays.stream(rig.gradient(layer.weights(), distance)).map(slope -> slope * p).toArray();
      assertClose(
          layer.name(), timesP, rig.finiteDifferences(layer.weights(), distance, timesP), 0.02);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, TRUE", "1.5, TRUE", "2, TRUE", "1, HARD_TANH"})
  void thePapersGradientsFollowItsFormulas(float p, InputGradient inputGradient) {
    int inputs = 6;
    TestGraph g = new TestGraph(5);
    Node norm = g.batchNorm(g.input(1, inputs));
    Rig rig = new Rig(g.build(g.adderConv(norm, 1, Window.NONE))).thawed();
    LayerStep layer = rig.network.layers().getFirst();
    float[] w = layer.weights().values();
    float[] x = run(g.build(norm), rig.images).floats();
    double[] y = new double[BATCH];
    for (int i = 0; i < x.length; i++) {
      y[i / inputs] -= Math.pow(Math.abs(x[i] - w[i % inputs]), p);
    }
    double gamma = layer.affine().parameters().getFirst().values()[0];
    double[] dy = throughBatchNorm(y, gamma, rig.lossWeights);
    double[] dw = new double[inputs];
    double[] dxByGamma = new double[inputs];
    List<Parameter> normParameters = rig.network.norms().getFirst().parameters();
    for (int i = 0; i < x.length; i++) {
      int k = i % inputs;
      double gap = w[k] - x[i];
      double slope =
          inputGradient == InputGradient.HARD_TANH
              ? Math.clamp(gap, -1, 1)
              : Math.signum(gap) * Math.pow(Math.abs(gap), p - 1);
      double normalised =
          (x[i] - normParameters.get(1).values()[k]) / normParameters.get(0).values()[k];
      dw[k] += dy[i / inputs] * -gap;
      dxByGamma[k] += dy[i / inputs] * slope * normalised;
    }

    var distance = new Metric.Distance(p, WeightGradient.DIFFERENCE, inputGradient);
    assertClose("weights", rig.gradient(layer.weights(), distance), dw, 0.005);
    assertClose("input", rig.gradient(normParameters.getFirst(), distance), dxByGamma, 0.005);
  }

  @ParameterizedTest
  @MethodSource(ARCHITECTURES)
  void theWrittenModelComputesWhatTheNetworkLearned(Graph graph) {
    assertExportAgrees(graph, 1);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "1, 3", "2, 2"})
  void aModelThatEndsAtPTwoIsWrittenInStandardOperators(int group, int terms) {
    Graph graph =
        Architectures.around((g, x) -> g.adderConv(x, 4, Window.square(3, 2, 1), group, terms));

    Graph written = assertExportAgrees(graph, 2);

    assertThat(written.nodes()).noneMatch(node -> node.op() instanceof Op.AdderConv);
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "8, 1", "6, 3"})
  void aQuantizedLayerRoundsInTrainingAndIsWrittenOnItsGrid(int bits, int terms) {
    Graph real =
        Architectures.around((g, x) -> g.adderConv(g.relu(x), 3, Window.square(3, 1, 1), 1, terms));
    Grid grid = Grid.covering(-1, 2, bits);
    Graph graph =
        QuantizeLayers.apply(real, Map.of(QuantizeLayers.candidates(real).getFirst(), grid));
    Rig rig = new Rig(graph).thawed();

    Agreement.CNN.check(rig.logits(MANHATTAN), run(graph, rig.images));
    Graph written = assertExportAgrees(graph, 1);
    assertThat(QuantizedLayer.allOf(written))
        .extracting(QuantizedLayer::grid)
        .containsExactly(grid);
  }

  /** Finite differences of a rounded value are zero, so they are taken on the float model. */
  @Test
  void theGradientsOfQuantizedTermsAreNearTheFiniteDifferencesOfFloatOnes() {
    TestGraph g = new TestGraph(4);
    Node adder = g.adderConv(g.input(1, 2, 4, 4), 3, Window.square(3, 1, 1), 1, 3);
    Graph real = g.build(g.dense(g.flatten(adder), 3));
    Rig exact = new Rig(real).thawed();
    Rig rounded =
        new Rig(QuantizeLayers.apply(real, Map.of(adder, Grid.covering(-1, 1, 8)))).thawed();

    for (int index = 0; index < exact.network.parameters().size(); index++) {
      Parameter parameter = exact.network.parameters().get(index);
      double[] gradient = rounded.gradient(rounded.network.parameters().get(index), MANHATTAN);
      double[] slopes = exact.finiteDifferences(parameter, MANHATTAN, gradient);
      assertClose(parameter.name(), gradient, slopes, 0.15);
    }
  }

  @Test
  void theGradientPassesStraightThroughRounding() {
    Graph real = Architectures.around((g, x) -> g.adderConv(x, 3, Window.square(3, 1, 1)));
    Node adder = QuantizeLayers.candidates(real).getFirst();
    Rig exact = new Rig(real).thawed();
    Rig rounded =
        new Rig(QuantizeLayers.apply(real, Map.of(adder, Grid.covering(-4, 4, 8)))).thawed();

    assertClose(
        "first layer",
        rounded.gradient(rounded.network.parameters().getFirst(), MANHATTAN),
        exact.gradient(exact.network.parameters().getFirst(), MANHATTAN),
        0.25);
  }

  @Test
  void aFinalSoftmaxIsLeftToTheLossAndStaysInTheWrittenModel() {
    TestGraph g = new TestGraph(1);
    Value logits = g.dense(g.input(1, 4), 3);
    Graph graph = g.build(g.node(new Op.Softmax(1, false), logits));
    Rig rig = new Rig(graph);

    Agreement.OPERATOR.check(rig.logits(MANHATTAN), run(g.build(logits), rig.images));
    Graph written = Export.into(graph, rig.network, false);
    Agreement.OPERATOR.check(run(written, rig.images), run(graph, rig.images));
  }

  @Test
  void operatorsWithoutAGradientAreAllNamedAtOnce() {
    Graph graph =
        Architectures.around(
            (g, x) -> {
              Node floor = Node.of("coarse", new Op.Unary(Op.Unary.Kind.FLOOR), x);
              return Node.of("binary", new Op.Unary(Op.Unary.Kind.SIGN), floor);
            });

    assertThatThrownBy(() -> new Rig(graph))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContainingAll("no gradient", "'coarse'", "'binary'");
  }

  @Test
  void aModelThatGivesAnImageIsNoClassifier() {
    TestGraph g = new TestGraph(1);
    Graph graph = g.build(g.conv(g.input(1, 2, 4, 4), 3, Window.square(3, 1, 1)));

    assertThatThrownBy(() -> new Rig(graph)).hasMessageContaining("no classifier");
  }

  /** Changes every parameter, and writes the model with the statistics of the one batch. */
  private static Graph assertExportAgrees(Graph graph, float p) {
    Rig rig = new Rig(graph).thawed();
    changeEveryParameter(rig);
    rig.network.norms().forEach(BatchNorm::forgetBatches);
    Tensor learned = rig.logits(new Metric.Distance(p, WeightGradient.TRUE, InputGradient.TRUE));
    rig.network.norms().forEach(norm -> norm.freeze(norm.seen()));

    Graph written = Export.into(graph, rig.network, p == 2);

    Agreement.CNN.check(run(written, rig.images), learned);
    return written;
  }

  private static void changeEveryParameter(Rig rig) {
    TestGraph random = new TestGraph(8);
    for (Parameter parameter : rig.network.parameters()) {
      float[] factors = random.uniform(0.6f, 1.4f, parameter.values().length).floats();
      for (int i = 0; i < factors.length; i++) {
        parameter.values()[i] *= factors[i];
      }
    }
  }

  /** Ioffe and Szegedy's backward pass, for one channel. */
  private static double[] throughBatchNorm(double[] y, double gamma, float[] upstream) {
    double mean = Arrays.stream(y).average().orElseThrow();
    double variance = Arrays.stream(y).map(v -> (v - mean) * (v - mean)).average().orElseThrow();
    double deviation = Math.sqrt(variance + 1e-5);
    double[] normal = Arrays.stream(y).map(v -> (v - mean) / deviation).toArray();
    double sum = IntStream.range(0, BATCH).mapToDouble(n -> upstream[n]).sum();
    double dot = IntStream.range(0, BATCH).mapToDouble(n -> upstream[n] * normal[n]).sum();
    return IntStream.range(0, BATCH)
        .mapToDouble(n -> gamma / deviation * (upstream[n] - (sum + normal[n] * dot) / BATCH))
        .toArray();
  }

  private static Tensor run(Graph graph, Tensor images) {
    return new Session(graph, new ReferenceBackend(), Monitor.SILENT).run1(images);
  }

  /** The error is a share of the length, above a floor for the rounding of float32 losses. */
  private static void assertClose(String what, double[] actual, double[] expected, double share) {
    double error = 0;
    double size = 0;
    for (int i = 0; i < expected.length; i++) {
      error += (actual[i] - expected[i]) * (actual[i] - expected[i]);
      size += expected[i] * expected[i];
    }
    double floor = 1e-3 * Math.sqrt(expected.length);
    assertThat(Math.sqrt(error)).as(what).isLessThan(share * Math.sqrt(size) + floor);
  }
}
