package org.adderc.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.testing.TestGraph;

@Tag("kernels")
class PoolsTest {
  @Property(seed = "1", tries = 200, shrinking = ShrinkingMode.OFF)
  void largePlanesAndWindowsAgreeWithTheReference(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    boolean padded = draws.sometimes();
    List<Window.Axis> axes = List.of(axis(draws, padded), axis(draws, padded));
    Window window = new Window(axes, Window.Padding.EXPLICIT, draws.sometimes());
    int height = axes.getFirst().extent() + draws.oneOf(0, 5, 70);
    int width = axes.getLast().extent() + draws.oneOf(0, 5, 25, 110);
    Op pool = new Op.Pool(draws.oneOf(Op.Pool.Kind.values()), window);
    Graph graph = g.build(g.node(pool, g.input(1, draws.oneOf(1, 6), height, width)));
    Tensor[] inputs = g.randomInputs(graph);
    inputs[0].floats()[draws.between(0, inputs[0].size() - 1)] = draws.oneOf(Float.NaN, 0f);

    OnCpu.agreesOnKernels(graph, 2, inputs);
  }

  @Example
  void aWindowThatIsNearlyAllPaddingIsNotStored() {
    TestGraph g = new TestGraph(2);
    Window window = Window.square(2, 50_000, 50_000);
    Graph graph = g.build(g.node(new Op.Pool(Op.Pool.Kind.AVERAGE, window), g.input(1, 2, 3, 3)));

    assertThat(OnCpu.agrees(graph, 1, Agreement.OPERATOR, g.randomInputs(graph)))
        .containsExactly("reference");
  }

  private static Window.Axis axis(Draws draws, boolean padded) {
    int kernel = draws.oneOf(1, 2, 3, 3, 5, 7, 13);
    int most = padded ? kernel / 2 : 0;
    return new Window.Axis(
        kernel,
        draws.oneOf(1, 2, 2, 4),
        draws.oneOf(1, 1, 2),
        draws.between(0, most),
        draws.between(0, most));
  }
}
