package org.adderc.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.train.cluster.ClusterVenue;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AveragingTest {
  private static final int SAMPLES = 96;
  private static final Choices SHORT = Choices.NONE.with(Setting.EPOCHS, 2).with(Setting.BATCH, 24);

  private final Graph model = adderNet();
  private final Dataset data = darkThenBright();
  @TempDir private Path folder;

  @Test
  void oneWorkerGivesTheWeightsOfOneMachine() {
    Job job = paper(SHORT);

    assertThat(logits(train(job, cluster(1, 3)))).containsExactly(logits(train(job, Venue.LOCAL)));
  }

  @Test
  void workersKeepAModelsTermsAndGiveThoseThatTheJobAsksFor() {
    TestGraph g = new TestGraph(1);
    Node adder = g.adderConv(g.input(-1, 2, 6, 6), 4, Window.square(3, 1, 1), 1, 3);
    Node conv = g.conv(g.relu(adder), 4, Window.square(1, 1, 0));
    Graph mixed = g.build(g.dense(g.flatten(g.globalAveragePool(conv)), 2));
    Job job =
        new Job(mixed, Set.of(conv.name()), 2, Optional.empty(), data, paper(SHORT).settings());

    Graph trained = train(job, cluster(1, 3));

    assertThat(trained.nodes())
        .filteredOn(node -> node.op() instanceof Op.AdderConv)
        .map(node -> ((Op.Layer) node.op()).terms())
        .containsExactly(3, 2);
    assertThat(logits(trained)).containsExactly(logits(train(job, Venue.LOCAL)));
  }

  /** Without momentum and decay, the paper moves a layer of k weights by rate · η · √k. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 12})
  void theAdaptiveRateSetsTheLengthOfAStepOnAnyNumberOfWorkers(int workers) {
    Job job =
        paper(
            SHORT
                .with(Setting.MOMENTUM, 0.0)
                .with(Setting.WEIGHT_DECAY, 0.0)
                .with(Setting.RATE, 0.1)
                .with(Setting.ETA, 0.2));

    try (Stepper stepper = cluster(workers, 1).open(job, Devices.CPU, 1, Monitor.SILENT)) {
      float[] weights = stepper.state().get("adder.weights");
      float[] before = weights.clone();
      stepper.advance(new Steps(0, 1, 100));

      double squares =
          IntStream.range(0, weights.length)
              .mapToDouble(i -> Math.pow(weights[i] - before[i], 2))
              .sum();
      assertThat(Math.sqrt(squares))
          .isCloseTo(0.1 * 0.2 * Math.sqrt(weights.length), withinPercentage(0.01));
    }
  }

  /** With no learning, a model comes back as it was only if the whole data's variance is found. */
  @Test
  void statisticsArePooledOverWorkersWhoseDataDiffers() {
    Job job = paper(SHORT.with(Setting.RATE, 1e-12).with(Setting.START_P, 1.0));

    assertThat(logits(train(job, cluster(2, 4)))).containsExactly(logits(model), offset(1e-3f));
  }

  @Test
  void theDefaultBatchGrowsOnlyWhereWorkersWouldGetTooLittle() {
    Choices distill = Recipe.DISTILL.complete(Choices.NONE);

    assertThat(cluster(2, 1).defaults(distill).get(Setting.BATCH)).isEqualTo(64);
    assertThat(cluster(8, 1).defaults(distill).get(Setting.BATCH)).isEqualTo(256);
  }

  @Test
  void aCheckpointServesOtherWorkersOnlyAtTheSameWholeBatch() {
    Job job = paper(SHORT.with(Setting.BATCH, 16));

    assertThat(cluster(2, 1).identity(job))
        .isEqualTo(cluster(4, 1).identity(job))
        .isNotEqualTo(cluster(3, 1).identity(job));
  }

  private ClusterVenue cluster(int workers, int stepsPerRound) {
    return new ClusterVenue(ForgetfulCluster.of(data, workers), stepsPerRound);
  }

  private Graph train(Job job, Venue venue) {
    Runs runs = new Runs(folder);
    runs.venue = venue;
    return runs.train(job, 1, false);
  }

  private Job paper(Choices choices) {
    return new Job(
        model, Set.of(), Optional.empty(), data, Settings.of(Recipe.PAPER.complete(choices)));
  }

  private float[] logits(Graph graph) {
    return new Session(graph, new ReferenceBackend(), Monitor.SILENT)
        .run1(data.range(40, 56).input())
        .floats();
  }

  private static Graph adderNet() {
    TestGraph g = new TestGraph(1);
    Node adder = g.adderConv(g.input(-1, 2, 6, 6), 4, Window.square(3, 1, 1));
    Node named = Node.of("adder", adder.op(), adder.operands());
    return g.build(g.dense(g.flatten(g.globalAveragePool(named)), 2));
  }

  private Dataset darkThenBright() {
    Tensor images = new TestGraph(2).random(SAMPLES, 2, 6, 6);
    for (int at = images.size() / 2; at < images.size(); at++) {
      images.floats()[at] += 2;
    }
    int[] labels = IntStream.range(0, SAMPLES).map(sample -> sample % 2).toArray();
    return Dataset.of(InputSpec.of(model.inputs()), List.of(images), labels);
  }
}
