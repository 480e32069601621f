package org.adderc.train.optimiser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.cpu.parallel.Workers;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Network;
import org.adderc.train.recipe.Descent;
import org.adderc.train.recipe.Descent.Decay;
import org.adderc.train.recipe.Descent.Method;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Shards;
import org.junit.jupiter.api.Test;

/** The expected values were worked out by hand. */
class OptimiserTest {
  /** So long a run that the rate stays where it starts. */
  private static final long STEPS = Long.MAX_VALUE;

  private final Workers workers = new Workers(1);

  @Test
  void nesterovLooksAheadAlongItsMomentumAndDecaysWeights() {
    Parameter parameter = new Parameter("w", new float[] {1}, 1);
    Descent descent = new Descent(Method.NESTEROV, 0.1, Decay.COSINE, 0, 0.9, 0.5, 0, 0);
    Optimiser optimiser = new Optimiser(List.of(parameter), List.of(), descent, workers);

    // g = 1.5 + 0.5·1 = 2, v = 2, and the step is 0.1·(2 + 0.9·2).
    step(optimiser, 0, parameter, 1.5f);
    assertThat(parameter.values()[0]).isCloseTo(0.62f, within(1e-6f));
    // g = −1 + 0.31, v = 1.8 − 0.69 = 1.11, and the step is 0.1·(−0.69 + 0.999).
    step(optimiser, 1, parameter, -1);
    assertThat(parameter.values()[0]).isCloseTo(0.5891f, within(1e-6f));
  }

  @Test
  void adamCorrectsTheBiasOfBothMoments() {
    Parameter parameter = new Parameter("w", new float[] {1}, 1);
    Descent descent = new Descent(Method.ADAM, 0.1, Decay.COSINE, 0, 0.9, 0, 0, 0);
    Optimiser optimiser = new Optimiser(List.of(parameter), List.of(), descent, workers);

    step(optimiser, 0, parameter, 2);
    assertThat(parameter.values()[0]).isCloseTo(0.9f, within(1e-5f));
    // The mean is 0.08 / 0.19, and the mean square 0.004996 / 0.001999.
    step(optimiser, 1, parameter, -1);
    assertThat(parameter.values()[0]).isCloseTo(0.873366f, within(1e-5f));
  }

  @Test
  void theAdaptiveRateScalesAnAdderLayersGradientByEtaRootKOverItsLength() {
    Descent descent = new Descent(Method.NESTEROV, 1, Decay.COSINE, 0, 0, 0, 0.2, 0);
    LayerStep layer = adderLayer(false, 0, 0, 0, 0);

    // 0.2·√4 / 0.005 = 80.
    step(optimiserOf(layer, descent), 0, layer.weights(), 0.003f, 0, -0.004f, 0);

    assertThat(layer.weights().values())
        .containsExactly(new float[] {-0.24f, 0, 0.32f, 0}, within(1e-6f));
  }

  @Test
  void aRelativeStepGrowsWithTheWeightAndTheSpreadOfItsInput() {
    Descent descent = new Descent(Method.ADAM, 0.01, Decay.COSINE, 0, 0.9, 0, 0, 10);
    LayerStep layer = adderLayer(false, 0, 1, -3, 9);

    step(optimiserOf(layer, descent), 0, layer.weights(), 5, 5, 5, -5);

    assertThat(layer.weights().values())
        .containsExactly(new float[] {-0.1f, 0.8f, -3.4f, 10}, within(1e-4f));
  }

  @Test
  void aWeightDoesNotFallBelowInputsThatAreNeverNegative() {
    Descent descent = new Descent(Method.ADAM, 0.01, Decay.COSINE, 0, 0.9, 0, 0, 10);
    LayerStep layer = adderLayer(true, 0.01f, 1, 1, 1);

    step(optimiserOf(layer, descent), 0, layer.weights(), 5, 5, 5, 5);

    assertThat(layer.weights().values()[0]).isPositive().isLessThan(0.001f);
  }

  private Optimiser optimiserOf(LayerStep layer, Descent descent) {
    return new Optimiser(List.of(layer.weights()), List.of(layer), descent, workers);
  }

  /** One filter of four weights, whose inputs each have a deviation of 2. */
  private LayerStep adderLayer(boolean afterRelu, float... weights) {
    TestGraph g = new TestGraph(1);
    Value x = g.input(1, 4);
    Graph graph =
        g.build(
            g.node(
                new Op.AdderConv(Window.NONE, 1),
                afterRelu ? g.relu(x) : x,
                new Constant("w", Tensor.of(weights, 1, 4)),
                g.weights(1),
                g.weights(1)));
    Network network =
        new Network(
            Classifier.of(graph, new int[] {1, 4}),
            Map.of(),
            Normalisation.BY_BATCH,
            List.of(),
            Shards.of(2, 1),
            TrainingKernels.plain(),
            workers);
    LayerStep layer = network.layers().getFirst();
    float[] samples = {0, 0, 0, 0, 4, 4, 4, 4};
    System.arraycopy(samples, 0, layer.inputs().getFirst().values(0), 0, samples.length);
    layer.observe();
    return layer;
  }

  private static void step(Optimiser optimiser, int step, Parameter parameter, float... gradient) {
    System.arraycopy(gradient, 0, parameter.gradient(), 0, gradient.length);
    optimiser.apply(step, STEPS);
  }
}
