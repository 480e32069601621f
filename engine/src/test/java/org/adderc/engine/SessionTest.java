package org.adderc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;

class SessionTest {
  private final TestGraph g = new TestGraph(1);
  private final List<Graph> compiled = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  @Test
  void eachShapeIsCompiledOnce() {
    Session session = session(g.build(g.relu(g.input(-1, 2))));

    assertThat(session.run1(rows(-1, 2)).floats()).containsExactly(0, 2);
    assertThat(session.run1(rows(3, -4, 5, 6)).floats()).containsExactly(3, 0, 5, 6);
    assertThat(session.run1(rows(7, -8)).floats()).containsExactly(7, 0);
    assertThat(compiled).hasSize(2);
  }

  @Test
  void aShapeInUseOutlivesAStreamOfOthersWhichAreForgotten() {
    Session session = session(g.build(g.relu(g.input(-1, 2))));
    int others = 3 * PlanCache.CAPACITY;
    for (int batch = 2; batch < 2 + others; batch++) {
      session.run(g.random(1, 2));
      session.run(g.random(batch, 2));
    }
    assertThat(compiled).hasSize(1 + others);

    session.run(g.random(2, 2));

    assertThat(compiled).hasSize(2 + others);
  }

  @Test
  void aFixedBatchIsWidenedWhereSamplesAreIndependent() {
    Session session = session(g.build(g.relu(g.input(1, 2))));

    Tensor output = session.run1(rows(1, -2, -3, 4, 5, 6));

    assertThat(output.shape()).containsExactly(3, 2);
    assertThat(output.floats()).containsExactly(1, 0, 0, 4, 5, 6);
    assertThat(compiled.getFirst().inputs().getFirst().type()).isEqualTo(TensorType.float32(3, 2));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aBatchThatIsBuiltInRunsInChunksAndSaysSoOnce() {
    Constant perRow = new Constant("perRow", rows(10, 20, 30, 40));
    Session session = session(g.build(g.add(g.input(2, 2), perRow)));

    assertThat(session.run1(rows(1, 2, 3, 4, 5, 6)).floats())
        .containsExactly(11, 22, 33, 44, 15, 26);
    assertThat(session.run1(rows(7, 8)).floats()).containsExactly(17, 28);
    assertThat(warnings).singleElement().asString().contains("2 at a time");
  }

  @Test
  void anotherBatchIsRefusedWhereTheOutputHasNone() {
    Op sumOfAll = new Op.Reduce(Op.Reduce.Kind.SUM, List.of(0, 1), false);
    Session session = session(g.build(g.node(sumOfAll, g.input(1, 2))));

    assertThatThrownBy(() -> session.run(rows(1, 2, 3, 4)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("takes float32[1x2], but was given float32[2x2]");
  }

  @Test
  void anInputThatDecidesAShapeIsPartOfThePlan() {
    Input x = g.input(3, 2);
    Input target = g.input(TensorType.of(ElementType.INT64, 2));
    Session session = session(g.build(g.node(new Op.Reshape(false), x, target)));
    long[] reused = {2, 3};

    assertThat(session.run(g.random(3, 2), Tensor.of(reused, 2))[0].shape()).containsExactly(2, 3);
    reused[0] = 6;
    reused[1] = 1;
    assertThat(session.run(g.random(3, 2), Tensor.of(reused, 2))[0].shape()).containsExactly(6, 1);
  }

  @Test
  void inputsThatDoNotFitAreNamedAndLeaveTheSessionUsable() {
    Session session = session(g.build(g.relu(g.input(-1, 2))));

    assertThatThrownBy(() -> session.run(rows(1, 2), rows(1, 2)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("takes 1 input", "given 2");
    for (Tensor wrong :
        List.of(g.random(1, 3), g.random(2), Tensor.zeros(ElementType.INT64, 1, 2))) {
      assertThatThrownBy(() -> session.run(wrong))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContaining("takes float32[Nx2], but was given " + wrong);
    }
    assertThat(session.run1(rows(1, -1)).floats()).containsExactly(1, 0);
  }

  @Test
  void dynamicSizesThatClashInsideTheGraphAreTheDatasFault() {
    Session session = session(g.build(g.add(g.input(-1, 2), g.input(-1, 2))));

    assertThatThrownBy(() -> session.run(g.random(2, 2), g.random(3, 2)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("float32[2x2]", "float32[3x2]");
  }

  private static Tensor rows(float... values) {
    return Tensor.of(values, values.length / 2, 2);
  }

  private Session session(Graph graph) {
    return new Session(graph, new CountingBackend(), new RecordingMonitor());
  }

  private final class CountingBackend implements Backend {
    @Override
    public String description() {
      return "counting";
    }

    @Override
    public Program compile(Graph graph) {
      compiled.add(graph);
      return new ReferenceBackend().compile(graph);
    }

    @Override
    public void close() {}
  }

  private final class RecordingMonitor implements Monitor {
    @Override
    public void progress(String task, long done, long total, Map<String, Double> figures) {}

    @Override
    public void warn(String sentence) {
      warnings.add(sentence);
    }
  }
}
