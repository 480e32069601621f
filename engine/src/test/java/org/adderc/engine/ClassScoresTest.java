package org.adderc.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class ClassScoresTest {
  private final TestGraph g = new TestGraph(1);
  private final Input image = g.input(1, 3, 4, 4);
  private final Node map = g.conv(image, 8, Window.square(3, 1, 1));
  private final Node features = g.flatten(g.globalAveragePool(map));

  @Test
  void theScoresNeedNotBeTheFirstOutput() {
    Graph graph = g.build(map, features, g.dense(features, 5), g.dense(features, 7));

    assertThat(scores(graph)).contains(new ClassScores(2, 5, false));
  }

  @Test
  void anEmbeddingWithAHeadOfItsOwnIsKnownByItsName() {
    List<Output> outputs =
        List.of(
            new Output("embedding", g.dense(features, 6)), new Output("y", g.dense(features, 1)));

    assertThat(scores(new Graph(List.of(image), outputs, g.build(map).metadata())))
        .contains(new ClassScores(1, 1, false));
  }

  @Test
  void aSoftmaxMarksTheScoresButItsOwnLogitsStillComeFirst() {
    Node logits = g.dense(features, 2);
    Node softmax = g.node(new Op.Softmax(1, false), logits);

    assertThat(scores(g.build(g.dense(features, 4), softmax)))
        .contains(new ClassScores(1, 2, true));
    assertThat(scores(g.build(logits, softmax))).contains(new ClassScores(0, 2, false));
  }

  @Test
  void aModelThatGivesOnlyImagesIsNoClassifier() {
    assertThat(scores(g.build(map))).isEmpty();
  }

  @Test
  void aDetectorsScoreForEachBoxIsNoScoreForEachClass() {
    Node boxes = g.reshape(g.dense(features, 24), 1, 6, 4);

    assertThat(scores(g.build(boxes, g.dense(features, 6)))).isEmpty();
  }

  @Test
  void aSingleScoreIsALogitUnlessASigmoidMadeIt() {
    Node logit = g.dense(features, 1);
    Node sigmoid = g.reshape(g.node(new Op.Unary(Op.Unary.Kind.SIGMOID), logit), 1);
    Tensor[] outputs = {Tensor.of(new float[] {0.25f, -1, 0.75f}, 3, 1)};

    assertThat(List.of(0, 1, 2))
        .map(sample -> scores(g.build(logit)).orElseThrow().best(outputs, sample))
        .containsExactly(1, 0, 1);
    assertThat(List.of(0, 2))
        .map(sample -> scores(g.build(sigmoid)).orElseThrow().best(outputs, sample))
        .containsExactly(0, 1);
  }

  private Optional<ClassScores> scores(Graph graph) {
    List<Tensor> samples = List.of(g.random(1, 3, 4, 4));
    return ClassScores.of(graph, Dataset.of(InputSpec.of(graph.inputs()), samples, null));
  }
}
