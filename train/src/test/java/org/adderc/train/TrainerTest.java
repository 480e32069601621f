package org.adderc.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adderc.core.AddercException;
import org.adderc.core.Tensor;
import org.adderc.data.Augmentation;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Evaluator;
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
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrainerTest {
  private static final int SAMPLES = 96;
  private static final int CLASSES = 3;
  private static final int STEPS_PER_EPOCH = 6;
  private static final Choices SHORT =
      Choices.NONE.with(Setting.EPOCHS, 4).with(Setting.BATCH, SAMPLES / STEPS_PER_EPOCH);

  private final Graph cnn = residualCnn();
  private final Dataset data = brightChannels(1);
  private Runs runs;

  @BeforeEach
  void openFolder(@TempDir Path folder) {
    runs = new Runs(folder);
  }

  @Test
  void aCnnLearnsAsItIs() {
    Graph trained = runs.train(paper(Set.of(), SHORT), 2, false);

    assertThat(adderLayers(trained)).isEmpty();
    assertThat(accuracy(trained)).isGreaterThan(0.9);
  }

  @Test
  void everyLayerMayBecomeAnAdderLayerTheLastOneToo() {
    Graph trained = runs.train(paper(layerNames(), SHORT.with(Setting.EPOCHS, 12)), 2, false);

    assertThat(adderLayers(trained)).hasSize(3);
    assertThat(accuracy(trained)).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void convertedLayersGetTheTermsThatTheJobAsksFor(boolean fromScratch) {
    Choices choices = SHORT.with(Setting.FROM_SCRATCH, fromScratch).with(Setting.EPOCHS, 8);
    Graph trained = runs.train(withTerms(3, choices), 2, false);

    assertThat(adderLayers(trained)).map(node -> ((Op.Layer) node.op()).terms()).containsExactly(3);
    assertThat(accuracy(trained)).isGreaterThan(0.9);
  }

  @Test
  void atPTwoSeveralTermsStartAsTheSameFunctionAsOne() {
    Choices still =
        SHORT.with(Setting.RATE, 1e-12).with(Setting.END_P, 2.0).with(Setting.EPOCHS, 1);

    Agreement.CNN.check(
        logits(runs.train(withTerms(4, still), 1, false)),
        logits(runs.train(withTerms(1, still), 1, false)));
  }

  @Test
  void aRunResumesWithItsOwnTermsAndNoOthers() {
    Graph unbroken = runs.train(withTerms(2, SHORT), 2, false);
    runs.cancelAfter = STEPS_PER_EPOCH + 2;
    assertThatThrownBy(() -> runs.train(withTerms(2, SHORT), 2, false))
        .isInstanceOf(CancellationException.class);

    assertThatThrownBy(() -> runs.train(withTerms(3, SHORT), 2, true))
        .hasMessageContaining("terms of its layer 'inner' is 2, not 3");
    Agreement.EXACT.check(logits(runs.train(withTerms(2, SHORT), 2, true)), logits(unbroken));
  }

  @Test
  void aStudentLearnsFromItsTeacherWithoutLabels() {
    Graph teacher = runs.train(paper(Set.of(), SHORT), 1, false);
    Choices choices = SHORT.with(Setting.RATE, 0.03).with(Setting.EPOCHS, 10);
    Settings settings = Settings.of(Recipe.DISTILL.complete(choices));

    Graph student =
        runs.train(
            new Job(cnn, Set.of(), Optional.of(teacher), data.withoutLabels(), settings), 2, false);

    assertThat(accuracy(cnn)).isLessThan(0.7);
    assertThat(accuracy(student)).isGreaterThan(0.9);
  }

  @Test
  void fineTuningMovesQuantizedWeightsBetweenTheLevelsOfTheirGrid() {
    Graph real = runs.train(paper(Set.of("inner"), SHORT), 1, false);
    Grid grid = Grid.covering(0, 3, 4);
    Graph quantized = QuantizeLayers.apply(real, Map.of(adderLayers(real).getFirst(), grid));
    Settings settings = Settings.of(Recipe.DISTILL.complete(SHORT.with(Setting.RATE, 0.01)));

    Graph tuned =
        runs.train(new Job(quantized, Set.of(), Optional.of(real), data, settings), 2, false);

    QuantizedLayer before = QuantizedLayer.allOf(quantized).getFirst();
    QuantizedLayer after = QuantizedLayer.allOf(tuned).getFirst();
    assertThat(after.grid()).isEqualTo(grid);
    assertThat(after.weightCodes().tensor().bytes())
        .isNotEqualTo(before.weightCodes().tensor().bytes());
    assertThat(accuracy(tuned)).isGreaterThan(0.9);
  }

  @Test
  void progressShowsTheEpochPTheLossTheAccuracyAndTheSpeed() {
    runs.train(paper(Set.of("inner"), SHORT), 1, false);

    assertThat(runs.figures).hasSize(4 * STEPS_PER_EPOCH);
    assertThat(runs.figures.getFirst()).containsEntry("epoch", 1.0).containsEntry("p", 2.0);
    assertThat(runs.figures.getLast())
        .containsEntry("epoch", 4.0)
        .containsEntry("p", 1.0)
        .containsKeys("loss", "accuracy", "images/s");
  }

  @ParameterizedTest
  @EnumSource
  void aCancelledRunResumesToTheSameBitsAsAnUnbrokenOne(Recipe recipe) {
    Settings settings =
        Settings.of(recipe.complete(SHORT.with(Setting.AUGMENT, Augmentation.CROP_FLIP)));
    Job job = new Job(cnn, Set.of("inner"), Optional.of(cnn), data, settings);
    Graph unbroken = runs.train(job, 2, false);

    runs.cancelAfter = STEPS_PER_EPOCH + 2;
    assertThatThrownBy(() -> runs.train(job, 2, false)).isInstanceOf(CancellationException.class);
    assertThat(runs.warnings.getLast()).contains("after step 8", "TrainOptions.resume");
    runs.figures.clear();
    Graph resumed = runs.train(job, 2, true);

    assertThat(runs.figures).hasSize(3 * STEPS_PER_EPOCH - 2);
    Agreement.EXACT.check(logits(resumed), logits(unbroken));
  }

  @Test
  void theNumberOfThreadsChangesOnlyTheRounding() {
    Job job = paper(Set.of(), SHORT.with(Setting.EPOCHS, 1));

    Agreement.CNN.check(logits(runs.train(job, 3, false)), logits(runs.train(job, 1, false)));
  }

  @Test
  void aRunThatDivergesStopsAndKeepsItsLastGoodCheckpoint() {
    // Each step multiplies the weights by about −20, which overflows after the first epoch.
    Choices exploding = SHORT.with(Setting.WEIGHT_DECAY, 100.0).with(Setting.EPOCHS, 50);

    assertThatThrownBy(() -> runs.train(paper(Set.of("inner"), exploding), 1, false))
        .isInstanceOf(AddercException.class)
        .hasMessageContainingAll("diverged", "TrainOptions.rate", runs.checkpoint.toString());

    Checkpoint kept = Checkpoint.read(runs.checkpoint);
    assertThat(kept.step()).isPositive();
    assertThat(kept.state().values())
        .allMatch(
            values -> IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i])));
  }

  @Test
  void anInputThatIsNotANumberStopsTheRun() {
    Tensor images = data.range(0, SAMPLES).input();
    images.floats()[5] = Float.NaN;
    Dataset spoiled = Dataset.of(data.inputs(), List.of(images), data.range(0, SAMPLES).labels());
    Job job = new Job(cnn, Set.of(), Optional.empty(), spoiled, paper(Set.of(), SHORT).settings());

    assertThatThrownBy(() -> runs.train(job, 1, false))
        .isInstanceOf(AddercException.class)
        .hasMessageContaining("not finite");
    assertThat(runs.checkpoint).doesNotExist();
  }

  @Test
  void dataWithNeitherLabelsNorATeacherIsRefused() {
    Job job =
        new Job(
            cnn,
            Set.of(),
            Optional.empty(),
            data.withoutLabels(),
            paper(Set.of(), SHORT).settings());

    assertThatThrownBy(() -> Preflight.check(job)).hasMessageContaining("no labels");
  }

  @Test
  void aTeacherOfOtherClassesIsRefused() {
    TestGraph g = new TestGraph(1);
    Graph teacher = g.build(g.dense(g.flatten(g.input(-1, CLASSES, 8, 8)), 7));
    Job job = new Job(cnn, Set.of(), Optional.of(teacher), data, paper(Set.of(), SHORT).settings());

    assertThatThrownBy(() -> Preflight.check(job)).hasMessageContaining("teacher has 7 classes");
  }

  private Job paper(Set<String> toConvert, Choices choices) {
    return new Job(
        cnn, toConvert, Optional.empty(), data, Settings.of(Recipe.PAPER.complete(choices)));
  }

  private Job withTerms(int terms, Choices choices) {
    Settings settings = Settings.of(Recipe.PAPER.complete(choices));
    return new Job(cnn, Set.of("inner"), terms, Optional.empty(), data, settings);
  }

  private Set<String> layerNames() {
    return cnn.nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer)
        .map(Node::name)
        .collect(Collectors.toSet());
  }

  private static List<Node> adderLayers(Graph graph) {
    return graph.nodes().stream().filter(node -> node.op() instanceof Op.AdderConv).toList();
  }

  private double accuracy(Graph graph) {
    return Evaluator.evaluate(session(graph), brightChannels(2), "scoring", Monitor.SILENT).top1();
  }

  private Tensor logits(Graph graph) {
    return session(graph).run1(data.range(0, 8).input());
  }

  private static Session session(Graph graph) {
    return new Session(graph, new ReferenceBackend(), Monitor.SILENT);
  }

  private static Graph residualCnn() {
    TestGraph g = new TestGraph(1);
    Value stem = g.relu(g.conv(g.input(-1, CLASSES, 8, 8), 6, Window.square(3, 2, 1)));
    Node inner = g.conv(stem, 6, Window.square(3, 1, 1));
    Value block = g.relu(g.add(Node.of("inner", inner.op(), inner.operands()), stem));
    return g.build(g.dense(g.flatten(g.globalAveragePool(block)), CLASSES));
  }

  /** Noise, in which the channel of the label is brighter. */
  private Dataset brightChannels(long seed) {
    Tensor images = new TestGraph(seed).random(SAMPLES, CLASSES, 8, 8);
    int[] labels = IntStream.range(0, SAMPLES).map(sample -> sample % CLASSES).toArray();
    for (int sample = 0; sample < SAMPLES; sample++) {
      for (int pixel = 0; pixel < 64; pixel++) {
        images.floats()[(sample * CLASSES + labels[sample]) * 64 + pixel] += 1;
      }
    }
    return Dataset.of(InputSpec.of(cnn.inputs()), List.of(images), labels);
  }
}
