package org.adderc.gpu.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.gpu.Cases;
import org.adderc.gpu.run.DeviceBackend;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Layers of random windows, groups and sizes agree with the reference. */
class RandomLayersTest {
  private final TestGraph test = new TestGraph(1);
  private final Random random = new Random(1);

  @Test
  void aFewAgreeInAGpusTiles() {
    check(Target.Style.GPU, 1);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"GPU", "CPU", "SYNTHESIS"})
  void manyAgreeInEachStyle(Target.Style style) {
    check(style, 10);
  }

  /** One graph holds them all, since most of the cost of a build is fixed. */
  private void check(Target.Style style, int layersOfEachKind) {
    OutsideData.systemPackage("pocl-opencl-icd", "/etc/OpenCL/vendors/pocl.icd");
    Value[] layers =
        IntStream.range(0, layersOfEachKind)
            .boxed()
            .flatMap(_ -> Stream.of(Kind.values()))
            .map(kind -> maybeFused(layer(kind)))
            .toArray(Value[]::new);
    Graph graph = test.build(layers);
    try (Backend backend = new DeviceBackend(new OpenClProvider().launcher(0), style)) {
      Program program = backend.compile(graph);
      assertThat(program.notices()).isEmpty();
      Cases.check(program, graph, test.randomInputs(graph));
    }
  }

  private enum Kind {
    CONVOLUTION,
    ADDER,
    INTEGER_ADDER
  }

  private Node layer(Kind kind) {
    List<Window.Axis> axes = Stream.generate(this::axis).limit(oneOf(0, 1, 2, 2, 2)).toList();
    Window window = new Window(axes, Window.Padding.EXPLICIT, false);
    int groups = axes.isEmpty() ? 1 : oneOf(1, 1, 2, 3);
    int filters = groups * between(1, oneOf(13, 13, 70));
    IntStream lengths = axes.stream().mapToInt(axis -> axis.extent() + between(0, 20));
    IntStream batchAndChannels = IntStream.of(oneOf(1, 2, 9), groups * between(1, 7));
    Value x = test.input(IntStream.concat(batchAndChannels, lengths).toArray());
    int terms = oneOf(1, 1, 2, 3, 6);
    return switch (kind) {
      case CONVOLUTION -> test.conv(x, filters, window, groups);
      case ADDER -> test.adderConv(x, filters, window, groups, terms);
      case INTEGER_ADDER ->
          Cases.integerAdder(test, Cases.quantize(test, x), filters, window, groups, terms);
    };
  }

  private Node maybeFused(Node layer) {
    return random.nextBoolean()
        ? layer
        : Cases.fused(layer, test.input(layer.type()), new Op.Clamp(-1000, 0.5f));
  }

  private Window.Axis axis() {
    return new Window.Axis(
        between(1, 4), oneOf(1, 1, 2, 3), oneOf(1, 1, 2), between(0, 2), between(0, 2));
  }

  private int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  private int oneOf(int... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
