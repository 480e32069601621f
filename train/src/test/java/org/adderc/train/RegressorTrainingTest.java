package org.adderc.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Augmentation;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.train.cluster.ClusterVenue;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;
import org.adderc.train.tape.Vectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model of two inputs, whose outputs are a map, large numbers and a choice among positions. */
class RegressorTrainingTest {
  private static final int SAMPLES = 32;
  private static final Choices SHORT =
      Choices.NONE
          .with(Setting.LOSS, Criterion.SQUARED)
          .with(Setting.EPOCHS, 2)
          .with(Setting.RELATIVE_STEP, 10.0);

  private final Graph teacher = model();
  private final Graph student = withWeightsOff(teacher);
  private final Dataset data = samples(1);
  private Runs runs;

  @BeforeEach
  void openFolder(@TempDir Path folder) {
    runs = new Runs(folder);
  }

  @Test
  void everyOutputComesNearerToTheTeachersOnUnseenSamples() {
    Graph trained = runs.train(job(teacher, SHORT.with(Setting.EPOCHS, 20)), 2, false);

    for (int output = 0; output < 2; output++) {
      assertThat(squaredError(trained, output)).isLessThan(squaredError(student, output) / 4);
    }
    assertThat(runs.figures.getLast()).containsKey("loss").doesNotContainKey("accuracy");
  }

  @Test
  void aCancelledRunResumesToTheSameBitsAsAnUnbrokenOne() {
    Job job = job(teacher, SHORT.with(Setting.AUGMENT, Augmentation.CROP_FLIP));
    Graph unbroken = runs.train(job, 2, false);
    runs.cancelAfter = 11;
    assertThatThrownBy(() -> runs.train(job, 2, false)).isInstanceOf(CancellationException.class);

    assertThat(OnnxWriter.toBytes(runs.train(job, 2, true)))
        .isEqualTo(OnnxWriter.toBytes(unbroken));
  }

  @Test
  void theNumberOfThreadsChangesOnlyTheRounding() {
    Job job = job(teacher, SHORT.with(Setting.EPOCHS, 1));

    Agreement.CNN.check(
        outputs(runs.train(job, 3, false))[0], outputs(runs.train(job, 1, false))[0]);
  }

  @Test
  void quantizedLayersLearnOnTheirGrid() {
    Grid grid = Grid.covering(-1, 3, 8);
    Graph quantized =
        QuantizeLayers.apply(student, Map.of(QuantizeLayers.candidates(student).getFirst(), grid));
    Settings settings = job(teacher, SHORT.with(Setting.EPOCHS, 10)).settings();

    Graph trained =
        runs.train(new Job(quantized, Set.of(), Optional.of(teacher), data, settings), 1, false);

    assertThat(QuantizedLayer.allOf(trained))
        .extracting(QuantizedLayer::grid)
        .containsExactly(grid);
    assertThat(squaredError(trained, 0)).isLessThan(squaredError(quantized, 0) / 2);
  }

  @Test
  void itIsRefusedWithoutATeacherOrWithOneOfOtherOutputs() {
    Job alone = new Job(student, Set.of(), Optional.empty(), data, job(teacher, SHORT).settings());
    Graph other = new Graph(teacher.inputs(), teacher.outputs().reversed(), teacher.metadata());

    assertThatThrownBy(() -> Preflight.check(alone)).hasMessageContaining("needs a teacher");
    assertThatThrownBy(() -> Preflight.check(job(other, SHORT)))
        .hasMessageContaining("same outputs");
  }

  @Test
  void aClusterRefusesIt() {
    Venue cluster = new ClusterVenue(ForgetfulCluster.of(data, 2), 1);

    assertThatThrownBy(() -> cluster.check(job(teacher, SHORT)))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContaining("on one machine");
  }

  private Job job(Graph imitated, Choices choices) {
    return new Job(
        student,
        Set.of(),
        Optional.of(imitated),
        data,
        Settings.of(Recipe.DISTILL.complete(choices)));
  }

  private double squaredError(Graph model, int output) {
    float[] wanted = outputs(teacher)[output].floats();
    float[] given = outputs(model)[output].floats();
    return IntStream.range(0, wanted.length)
        .mapToDouble(i -> Math.pow(given[i] - wanted[i], 2))
        .sum();
  }

  private Tensor[] outputs(Graph model) {
    Tensor[] unseen = samples(2).range(0, 8).inputs().toArray(Tensor[]::new);
    return new Session(model, new ReferenceBackend(), Monitor.SILENT).run(unseen);
  }

  private Dataset samples(long seed) {
    TestGraph random = new TestGraph(seed);
    List<Tensor> inputs = List.of(random.random(SAMPLES, 3, 8, 8), random.random(SAMPLES, 1, 8, 8));
    return Dataset.of(InputSpec.of(teacher.inputs()), inputs, null);
  }

  private static Graph model() {
    TestGraph g = new TestGraph(1);
    Window same = Window.square(3, 1, 1);
    Value both = g.node(new Op.Concat(1), g.input(-1, 3, 8, 8), g.input(-1, 1, 8, 8));
    Value features = g.adderConv(g.relu(g.conv(both, 6, same)), 6, same, 1, 2);
    Value large =
        g.binary(
            Op.Binary.Kind.MUL,
            g.conv(features, 4, Window.square(3, 2, 1)),
            Constant.scalar("pixels", 500));
    Value choice = g.node(new Op.ArgExtreme(true, 1, true, false), g.conv(features, 3, same));
    return g.build(g.conv(features, 2, same), large, choice);
  }

  /** Only the adder layer's weights differ. */
  private static Graph withWeightsOff(Graph model) {
    return model.rewrite(
        (_, node) -> {
          if (!(node.op() instanceof Op.AdderConv)) {
            return node;
          }
          float[] weights = node.constant(1).floats().clone();
          Vectors.scale(weights, 0.7f);
          Constant changed = new Constant("changed", Tensor.of(weights, node.constant(1).shape()));
          return node.with(node.op(), node.operand(0), changed, node.operand(2), node.operand(3));
        });
  }
}
