package org.adderc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class EvaluatorTest {
  @Test
  void everySampleCountsOnceAcrossBatches() {
    int samples = 150;
    float[] inputs = new float[samples * 3];
    int[] labels = new int[samples];
    for (int i = 0; i < samples; i++) {
      inputs[3 * i + i % 3] = -1;
      labels[i] = i % 5 == 0 ? (i + 1) % 3 : i % 3;
    }

    assertThat(evaluate(Tensor.of(inputs, samples, 3), labels))
        .isEqualTo(new Score(120, samples, samples, 3));
  }

  @Test
  void scoresThatAreNotNumbersAreNeverRight() {
    float[] inputs = new float[3];
    Arrays.fill(inputs, Float.NaN);

    assertThat(evaluate(Tensor.of(inputs, 1, 3), 0).correct()).isZero();
  }

  @Test
  void labelsBeyondTheModelsClassesAreRefused() {
    assertThatThrownBy(() -> evaluate(Tensor.of(new float[3], 1, 3), 3))
        .isInstanceOf(InvalidDataException.class);
  }

  @Test
  void aModelThatGivesImagesHasNoAccuracy() {
    assertThatThrownBy(() -> evaluate(Tensor.of(new float[24], 2, 3, 2, 2), 0, 1))
        .isInstanceOf(UnsupportedModelException.class)
        .hasMessageContaining("one score per class");
  }

  @Test
  void onlyManySamplesCanShowThatAModelGuesses() {
    assertThat(new Score(120, 1000, 10).isNearChance()).isTrue();
    assertThat(new Score(300, 1000, 10).isNearChance()).isFalse();
    assertThat(new Score(520, 1000, 2).isNearChance()).isTrue();
    assertThat(new Score(0, 3, 10).isNearChance()).isFalse();
  }

  @Test
  void topFiveCountsTheLabelsAmongTheFiveHighestScores() {
    float[] inputs = new float[3 * 7];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = i % 7;
    }

    assertThat(evaluate(Tensor.of(inputs, 3, 7), 0, 4, 5)).isEqualTo(new Score(1, 2, 3, 7));
    assertThat(evaluate(Tensor.of(new float[21], 3, 7), 0, 4, 5)).isEqualTo(new Score(1, 2, 3, 7));
  }

  /** Scores a model that negates its input. */
  private static Score evaluate(Tensor inputs, int... labels) {
    TestGraph g = new TestGraph(1);
    int[] shape = inputs.shape();
    shape[0] = 1;
    Graph graph = g.build(g.node(new Op.Unary(Op.Unary.Kind.NEG), g.input(shape)));
    Dataset data = Dataset.of(InputSpec.of(graph.inputs()), List.of(inputs), labels);
    return Evaluator.evaluate(
        new Session(graph, new ReferenceBackend(), Monitor.SILENT), data, "test", Monitor.SILENT);
  }
}
