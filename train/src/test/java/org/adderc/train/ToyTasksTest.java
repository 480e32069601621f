package org.adderc.train;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's three tasks in the plane, each learned by two adder layers from random weights. */
class ToyTasksTest {
  private static final int POINTS = 32_768;
  private static final int IN_THE_MARGIN = -1;

  @TempDir Path folder;

  private interface Rule {
    int label(double x, double y);
  }

  @Test
  void threeHiddenUnitsLearnTheUnitBall() {
    Rule ball =
        (x, y) -> {
          double radius = Math.hypot(x, y);
          return radius >= 10 && radius <= 15 ? IN_THE_MARGIN : labelOf(radius < 10);
        };

    assertThat(accuracy(ball, 10, 3)).isGreaterThan(0.99);
  }

  @Test
  void tenHiddenUnitsLearnTwoBalls() {
    Rule balls =
        (x, y) -> labelOf(Math.hypot(x - 10, y - 10) < 10 || Math.hypot(x + 10, y + 10) < 10);

    assertThat(accuracy(balls, 15, 10)).isGreaterThan(0.95);
  }

  @Test
  void tenHiddenUnitsLearnTheXorOfSigns() {
    assertThat(accuracy((x, y) -> labelOf(x * y >= 0), 10, 10)).isGreaterThan(0.95);
  }

  private static int labelOf(boolean inside) {
    return inside ? 1 : 0;
  }

  /** The share of fresh points that the trained model gets right. */
  private double accuracy(Rule rule, double deviation, int hiddenUnits) {
    TestGraph g = new TestGraph(1);
    Value hidden = g.relu(g.adderConv(g.input(-1, 2), hiddenUnits, Window.NONE));
    Graph model = g.build(g.adderConv(hidden, 1, Window.NONE));
    Random random = new Random(1);
    Choices choices =
        Choices.NONE
            .with(Setting.FROM_SCRATCH, true)
            .with(Setting.LOSS, Criterion.SIGMOID)
            .with(Setting.EPOCHS, 20);
    Settings settings = Settings.of(Recipe.PAPER.complete(choices));
    Dataset training = points(model, rule, deviation, random);
    Graph trained =
        new Runs(folder)
            .train(new Job(model, Set.of(), Optional.empty(), training, settings), 1, false);

    Dataset fresh = points(model, rule, deviation, random);
    Session session = new Session(trained, new ReferenceBackend(), Monitor.SILENT);
    float[] logits = session.run1(fresh.range(0, POINTS).input()).floats();
    long right =
        IntStream.range(0, POINTS).filter(i -> labelOf(logits[i] > 0) == fresh.label(i)).count();
    return (double) right / POINTS;
  }

  private static Dataset points(Graph model, Rule rule, double deviation, Random random) {
    float[] coordinates = new float[2 * POINTS];
    int[] labels = new int[POINTS];
    for (int point = 0; point < POINTS; point++) {
      do {
        coordinates[2 * point] = (float) random.nextGaussian(0, deviation);
        coordinates[2 * point + 1] = (float) random.nextGaussian(0, deviation);
        labels[point] = rule.label(coordinates[2 * point], coordinates[2 * point + 1]);
      } while (labels[point] == IN_THE_MARGIN);
    }
    return Dataset.of(
        InputSpec.of(model.inputs()), List.of(Tensor.of(coordinates, POINTS, 2)), labels);
  }
}
