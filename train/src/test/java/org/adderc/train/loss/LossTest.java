package org.adderc.train.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.adderc.core.Tensor;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.train.network.Classifier;
import org.adderc.train.recipe.Objective;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Shards;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LossTest {
  private static final Shards TWO_SAMPLES = Shards.of(2, 1);
  private static final float LOG_3 = (float) Math.log(3);

  @Test
  void softmaxCrossEntropyIsTheMeanOfMinusTheLogOfTheLabelsProbability() {
    LogitLoss loss = onLabels(Criterion.SOFTMAX, 2, 1, 0);

    loss.addGradient(0, new float[] {0, LOG_3, 1000, 1000 + LOG_3}, new float[4]);

    assertThat(loss.value()).isCloseTo(-(Math.log(0.75) + Math.log(0.25)) / 2, within(1e-4));
    assertThat(loss.accuracy()).isEqualTo(0.5);
  }

  @Test
  void aSingleLogitStandsForClassOneAgainstClassZero() {
    LogitLoss loss = onLabels(Criterion.SIGMOID, 1, 1, 0);

    loss.addGradient(0, new float[] {LOG_3, -1000}, new float[2]);

    assertThat(loss.value()).isCloseTo(-Math.log(0.75) / 2, within(1e-6));
    assertThat(loss.accuracy()).isEqualTo(1);
  }

  @Test
  void theDivergenceFromTheTeacherIsTakenAtItsTemperatureAndScaledByItsSquare() {
    Objective objective = new Objective(Criterion.SOFTMAX, 0, 2, 0, 0);
    Teacher teacher = teacherSaying(2, 0, 2 * LOG_3, 0, 2 * LOG_3);
    LogitLoss loss = new LogitLoss("logits", 2, TWO_SAMPLES, objective, teacher);

    loss.addGradient(0, new float[4], new float[4]);

    double divergence = 0.25 * Math.log(0.25 / 0.5) + 0.75 * Math.log(0.75 / 0.5);
    assertThat(loss.value()).isCloseTo(4 * divergence, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"SOFTMAX", "SIGMOID"})
  void theGradientByTheLogitsMatchesFiniteDifferences(Criterion kind) {
    Objective objective = new Objective(kind, 0.3, 4, 0, 0);
    Teacher teacher = teacherSaying(3, 4, -2, 1, 0, 5, -3);
    LogitLoss loss = new LogitLoss("logits", 3, TWO_SAMPLES, objective, teacher);
    loss.setLabels(0, new int[] {2, 1});
    float[] logits = {0.5f, -1, 2, 3, 0, -0.5f};
    float[] gradient = new float[logits.length];
    loss.addGradient(0, logits, gradient);

    for (int i = 0; i < logits.length; i++) {
      double slope = (valueAt(loss, logits, i, 0.01f) - valueAt(loss, logits, i, -0.01f)) / 0.02;
      assertThat((double) gradient[i]).isCloseTo(slope, within(1e-3));
    }
  }

  @Test
  void aBlocksErrorIsRelativeToTheVarianceOfTheTeachers() {
    BlockLoss loss =
        new BlockLoss("block", new float[][] {{1, 5}}, TrainingKernels.plain().streams());
    float[] student = {2, 5};
    float[] gradient = {1, 1};

    assertThat(loss.calibrate(Buffer.constant(TWO_SAMPLES, student))).isTrue();
    loss.setWeight(4);
    loss.addGradient(0, student, gradient);

    // The mean squared error is 0.5, and the variance 4.
    assertThat(loss.value()).isEqualTo(0.5);
    assertThat(gradient).containsExactly(2, 1);
  }

  @Test
  void aBlockThatIsFurtherFromTheTeachersThanAConstantIsNotHeldToIt() {
    BlockLoss loss =
        new BlockLoss("block", new float[][] {{1, 5}}, TrainingKernels.plain().streams());

    assertThat(loss.calibrate(Buffer.constant(TWO_SAMPLES, new float[] {5, 1}))).isFalse();
  }

  private static LogitLoss onLabels(Criterion kind, int classes, int... labels) {
    LogitLoss loss =
        new LogitLoss("logits", classes, TWO_SAMPLES, new Objective(kind, 1, 4, 0, 0), null);
    loss.setLabels(0, labels);
    return loss;
  }

  private static Teacher teacherSaying(int classes, float... logits) {
    TestGraph g = new TestGraph(1);
    Graph negation = g.build(g.node(new Op.Unary(Op.Unary.Kind.NEG), g.input(1, classes)));
    Classifier classifier = Classifier.of(negation, new int[] {1, classes});
    Teacher teacher = new Teacher(classifier, List.of(), TWO_SAMPLES, new ReferenceBackend());
    float[] inputs = new float[logits.length];
    for (int i = 0; i < logits.length; i++) {
      inputs[i] = -logits[i];
    }
    List<Tensor> tensors = List.of(Tensor.of(inputs, 2, classes));
    teacher.run(0, Dataset.of(InputSpec.of(negation.inputs()), tensors, null).range(0, 2));
    return teacher;
  }

  private static double valueAt(LogitLoss loss, float[] logits, int index, float change) {
    float[] changed = logits.clone();
    changed[index] += change;
    loss.addGradient(0, changed, new float[logits.length]);
    return loss.value();
  }
}
