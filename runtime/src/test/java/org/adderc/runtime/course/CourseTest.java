package org.adderc.runtime.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.adderc.convert.FormerLayers;
import org.adderc.convert.Workload;
import org.adderc.convert.judge.Stakes;
import org.adderc.core.AddercException;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.passes.quantize.QuantizedLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CourseTest {
  private static final int SAMPLES = 400;
  private static final int CLASSES = 4;

  private final TestGraph g = new TestGraph(1);
  private final Node first = g.dense(g.input(-1, 6), 40);
  private final Node inner = g.dense(g.relu(first), 20);
  private final Node last = g.dense(g.relu(inner), CLASSES);
  private final Graph cnn = g.build(last);
  private final Tensor training = g.random(SAMPLES, 6);
  private final Tensor test = g.random(SAMPLES, 6);
  private final Path folder;

  CourseTest(@TempDir Path folder) {
    this.folder = folder;
  }

  @Test
  void theInnerLayersConvertAndTheOuterOnesSayWhyNot() {
    Draft result = unlabelled().convert(cnn);

    assertThat(result.layers())
        .map(layer -> layer.keptBecause())
        .containsExactly(Optional.of("first layer"), Optional.empty(), Optional.of("last layer"));
    assertThat(layer(result, inner).op()).isInstanceOf(Op.AdderConv.class);
  }

  @Test
  void aMultiplyAddBecomesTwoAdditionsAndEachOutputOneMultiplication() {
    Draft result = unlabelled().terms(1).convert(cnn);

    int kept = 6 * 40 + 20 * CLASSES;
    assertThat(unlabelled().operations(cnn, cnn))
        .isEqualTo(new OperationCount(kept + 800, kept + 800));
    assertThat(unlabelled().operations(result.graph(), cnn))
        .isEqualTo(new OperationCount(kept + 20, kept + 1600));
    Workload after = new Workload(result.graph(), unlabelled().brief(cnn).calibration());
    assertThat(after.operations(inner)).isEqualTo(new OperationCount(20, 1600));
  }

  @Test
  void aKeptLayerRepairsTheErrorsBeforeItUnlessTheUserNamedIt() {
    Draft refitted = unlabelled().terms(1).convert(cnn);
    Draft named = unlabelled().terms(1).keep(last.name()).convert(cnn);

    assertThat(weights(refitted, first)).isEqualTo(first.constant(1).floats());
    assertThat(weights(named, last)).isEqualTo(last.constant(1).floats());
    assertThat(refitted.verdict().outputs().getFirst().relativeError())
        .isLessThan(named.verdict().outputs().getFirst().relativeError());
  }

  /** The branch's own weights are zero, so all that it can learn is what the shortcut lacks. */
  @Test
  void aLayerBeforeAResidualAddRepairsTheShortcut() {
    Node branch = g.dense(g.relu(first), 20);
    Arrays.fill(branch.constant(1).floats(), 0);
    Value sum = g.add(g.relu(g.node(new Op.Unary(Op.Unary.Kind.NEG), inner)), branch);
    Graph residual = g.build(g.dense(sum, CLASSES));

    Draft result = unlabelled().convert(residual);

    assertThat(layer(result, branch).constant(2).floats()).doesNotContain(0f);
  }

  @Test
  void theResultDependsOnTheSeedButNotOnTheThreads() {
    TestGraph images = new TestGraph(2);
    Graph wide = images.build(images.conv(images.input(1, 3, 12, 12), 20, Window.square(3, 1, 1)));
    Node layer = wide.nodes().getFirst();

    float[] alone = weights(new Trial().allLayers().samples(24).convert(wide), layer);

    assertThat(weights(new Trial().allLayers().samples(24).threads(3).convert(wide), layer))
        .isEqualTo(alone);
    assertThat(weights(new Trial().allLayers().samples(24).seed(1).convert(wide), layer))
        .isNotEqualTo(alone);
  }

  @Test
  void neitherLabelsNorTheTestSplitHaveAnyInfluence() {
    assertThat(weights(labelled(0).convert(cnn), inner))
        .isEqualTo(weights(unlabelled().convert(cnn), inner));
  }

  @Test
  void accuracyIsMeasuredOnTheTestSplit() {
    Trial trial = labelled(0);

    Draft result = trial.convert(cnn);

    long[] expected = predictions(cnn, test);
    long[] actual = predictions(result.graph(), test);
    int agreeing = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      agreeing += expected[sample] == actual[sample] ? 1 : 0;
    }
    assertThat(result.verdict().scoreBefore().orElseThrow().top1()).isEqualTo(1);
    assertThat(result.verdict().scoreAfter().orElseThrow().correct()).isEqualTo(agreeing);
    assertThat(trial.warnings).noneMatch(warning -> warning.contains("test split"));
  }

  @Test
  void aCnnThatScoresNearChanceCastsDoubtOnThePreprocessing() {
    Trial trial = labelled(1);

    trial.convert(cnn);

    assertThat(trial.warnings)
        .singleElement()
        .asString()
        .contains("preprocessing", "ImageOptions.mean");
  }

  @Test
  void withoutLabelsOnlyTheOutputsAreCompared() {
    Draft result = unlabelled().convert(cnn);

    assertThat(result.verdict().scoreAfter()).isEmpty();
    assertThat(result.verdict().outputs()).map(OutputCloseness::name).containsExactly(last.name());
    assertThat(result.verdict().outputs().getFirst().relativeError()).isStrictlyBetween(0.0, 0.2);
  }

  @Test
  void withoutDataItCalibratesOnNoiseAndSaysSo() {
    Trial trial = new Trial();

    assertThat(trial.convert(cnn).samples()).isEqualTo(1024);
    assertThat(trial.warnings)
        .singleElement()
        .asString()
        .contains("random noise", "ConvertOptions.data");
  }

  @Test
  void anOpenImageSizeIsChosenWithANoticeUnlessAShapeIsGiven() {
    TestGraph images = new TestGraph(2);
    Graph open = images.build(images.conv(images.input(-1, 1, -1, -1), 1, Window.square(2, 2, 0)));
    Trial unsized = new Trial().allLayers().samples(1);
    Trial sized = new Trial().allLayers().samples(1).shape(1, 1, 10, 20);

    assertThat(unsized.operations(open, open).multiplications()).isEqualTo(224 * 224);
    assertThat(sized.operations(open, open).multiplications()).isEqualTo(10 * 20);
    assertThat(unsized.warnings).anyMatch(warning -> warning.contains("224x224"));
    assertThat(sized.warnings).noneMatch(warning -> warning.contains("LoadOptions.shape"));
  }

  @Test
  void aLayerWhoseInputsNeverVaryIsKeptAndReported() {
    Node dead = g.dense(g.node(new Op.Clamp(100, 200), first), 20);
    Graph graph = g.build(g.dense(g.add(g.relu(inner), g.relu(dead)), CLASSES));

    Draft result = unlabelled().convert(graph);

    assertThat(layer(result, dead).op()).isInstanceOf(Op.Conv.class);
    assertThat(result.layers())
        .map(layer -> layer.keptBecause())
        .contains(Optional.of("its inputs are constant on the calibration data"));
  }

  @Test
  void dataThatFitsNoLayerIsAnError() {
    Trial blank = new Trial().data(folder, Map.of("x", Tensor.zeros(ElementType.FLOAT32, 9, 6)));

    assertThatThrownBy(() -> blank.convert(cnn))
        .isInstanceOf(AddercException.class)
        .hasMessageContainingAll("model.onnx", inner.name(), "constant", "ConvertOptions.data");
  }

  @Test
  void aModelWithOnlyOuterLayersPointsToAllLayers() {
    assertThatThrownBy(() -> unlabelled().convert(g.build(inner)))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContainingAll(
            "model.onnx", "first layer; last layer", "ConvertOptions.allLayers");
  }

  @Test
  void anAdderNetIsNotConvertedTwice() {
    Graph adderNet = unlabelled().convert(cnn).graph();

    assertThatThrownBy(() -> unlabelled().convert(adderNet))
        .hasMessageContaining("already an AdderNet");
  }

  @Test
  void aMonitorCanCancelTheFit() {
    Trial impatient =
        new Trial() {
          @Override
          public void progress(String task, long done, long total, Map<String, Double> figures) {
            if (task.startsWith("fitting") && done > 0) {
              throw new CancellationException();
            }
          }
        };

    assertThatThrownBy(() -> impatient.threads(2).convert(cnn))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void termsAreChosenToKeepTheOutputsNearAndATighterLimitTakesMore() {
    Graph filter = g.build(g.reshape(g.dense(g.relu(inner), 8), -1, 2, 4));

    Draft usual = unlabelled().convert(filter);
    Draft tight = unlabelled().maxDrop(0.2).convert(filter);

    assertThat(usual.layers().get(1).terms()).isBetween(1, 3);
    assertThat(Stakes.USUAL.points(OutputCloseness.harm(usual.verdict().outputs())))
        .isLessThan(1.5);
    assertThat(tight.layers().get(1).terms()).isGreaterThan(usual.layers().get(1).terms());
  }

  @Test
  void aLimitKeepsALayerOnlyWhereItsTermsCannotMeetIt() {
    Graph filter = g.build(g.reshape(g.dense(g.relu(inner), 8), -1, 2, 4));

    assertThat(unlabelled().maxDrop(0.5).convert(filter).layers().get(1).converted()).isTrue();
    assertThat(unlabelled().maxDrop(0.5).terms(1).convert(filter).layers().get(1).converted())
        .isFalse();
  }

  /** The scores read the inner layer, and the boxes, which are far larger, do not. */
  @Test
  void lostScoresBesideExactBoxesBringAWarningWithRemediesThatApply() {
    Node boxes = g.dense(g.relu(first), 2);
    Value large = g.binary(Op.Binary.Kind.MUL, boxes, Constant.scalar("side", 1000));
    Value deep = g.relu(g.dense(g.relu(g.dense(g.relu(inner), 4)), 4));
    Value both = g.node(new Op.Concat(1), large, g.dense(deep, 14));
    Trial trial = unlabelled().terms(1);

    trial.convert(g.build(both));

    assertThat(trial.warnings)
        .singleElement()
        .asString()
        .contains(both.name(), "ConvertOptions.autoTerms", "TrainOptions.epochs");
  }

  @Test
  void aWidthPutsEachFittedLayerOnAGrid() {
    Draft result = unlabelled().terms(3).bits(5).convert(cnn);

    assertThat(QuantizedLayer.allOf(result.graph()))
        .map(layer -> layer.grid().bits())
        .containsExactly(5);
    assertThat(result.verdict().outputs().getFirst().relativeError()).isLessThan(0.2);
  }

  @Test
  void weightsAloneTellAdderLayersFromConvolutions() {
    Graph adderNet = unlabelled().terms(1).allLayers().keep(first.name()).convert(cnn).graph();
    Map<String, float[]> weights = new HashMap<>();
    adderNet.nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer)
        .forEach(layer -> weights.put(layer.name(), layer.constant(1).floats()));

    assertThat(FormerLayers.adders(cnn, weights, unlabelled().brief(cnn).calibration()))
        .containsExactlyInAnyOrder(inner.name(), last.name());
  }

  @Test
  void aFarOutputIsWarnedOfBesideAnAccuracyThatHolds() {
    Node deep = first;
    for (int layer = 0; layer < 8; layer++) {
      deep = g.relu(g.dense(deep, 24));
    }
    Node other = g.reshape(g.dense(deep, 8), -1, 2, 4);
    Trial trial = labelled(0).terms(1).samples(16).keep(inner.name());

    Draft result = trial.convert(g.build(last, other));

    assertThat(result.verdict().scoreAfter().orElseThrow().top1()).isEqualTo(1);
    assertThat(trial.warnings).anyMatch(warning -> warning.contains("its channels' spread"));
  }

  @Test
  void aHandfulOfSamplesBringsOneWarningThatItsFiguresFlatter() {
    Trial trial = new Trial().data(folder, Map.of("x", g.random(5, 6))).samples(5);

    trial.convert(cnn);

    assertThat(trial.warnings)
        .filteredOn(warning -> warning.contains("samples"))
        .singleElement()
        .asString()
        .contains("too few samples");
  }

  private Trial unlabelled() {
    return new Trial().data(folder, Map.of("x", training));
  }

  /** Test labels are the CNN's own answers, moved on by some classes. Training labels are all 0. */
  private Trial labelled(int shift) {
    long[] labels = Arrays.stream(predictions(cnn, test)).map(c -> (c + shift) % CLASSES).toArray();
    return new Trial()
        .data(
            folder,
            Map.of(
                "x_train",
                training,
                "y_train",
                Tensor.zeros(ElementType.INT64, SAMPLES),
                "x_test",
                test,
                "y_test",
                Tensor.of(labels, SAMPLES)));
  }

  private static long[] predictions(Graph graph, Tensor inputs) {
    Op best = new Op.ArgExtreme(true, 1, false, false);
    Node classes = Node.of("classes", best, graph.outputs().getFirst().value());
    Graph classifier = Graph.of(graph.inputs().getFirst(), classes);
    return new Session(classifier, new ReferenceBackend(), Monitor.SILENT).run1(inputs).longs();
  }

  private static Node layer(Draft result, Node original) {
    List<Node> nodes = result.graph().nodes();
    return nodes.stream().filter(n -> n.name().equals(original.name())).findFirst().orElseThrow();
  }

  private static float[] weights(Draft result, Node original) {
    return layer(result, original).constant(1).floats();
  }
}
