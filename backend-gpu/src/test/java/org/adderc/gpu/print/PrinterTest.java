package org.adderc.gpu.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adderc.gpu.Cases;
import org.adderc.gpu.plan.Planner;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.kernel.Type;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrinterTest {
  /** Shows a reviewer what a change does to the kernels. A new snapshot is left in target/. */
  @ParameterizedTest
  @CsvSource({"opencl, GPU", "tornado, GPU", "tornado, SYNTHESIS"})
  void kernelsReadAsTheirSnapshots(String dialect, Target.Style style) throws IOException {
    Target target = Target.ANY_GPU.withStyle(style);
    String source =
        new Printer(
                dialect.equals("opencl") ? new OpenClC() : new TornadoJava(),
                Planner.whole(sample(), target).kernels())
            .source();
    String name = dialect + (style == Target.Style.GPU ? "" : "-fpga") + ".txt";
    Files.writeString(Files.createDirectories(Path.of("target")).resolve(name), source);
    try (InputStream snapshot = getClass().getResourceAsStream(name)) {
      String expected = new String(snapshot.readAllBytes(), StandardCharsets.UTF_8);
      assertThat(source).isEqualToNormalizingNewlines(expected);
    }
  }

  private static Graph sample() {
    TestGraph test = new TestGraph(1);
    Window window = Window.square(3, 1, 1);
    Node x = test.maxPool(test.input(1, 8, 8, 16), Window.square(2, 2, 0));
    Node block = Cases.fused(test.adderConv(x, 8, window), x, Op.Clamp.RELU);
    return test.build(Cases.integerAdder(test, Cases.quantize(test, block), 4, window));
  }

  @Test
  void aKernelKeepsItsNameOnlyWhileItsCodeStaysTheSame() {
    assertThat(nameOfLayer(1, 4)).isEqualTo(nameOfLayer(2, 4)).isNotEqualTo(nameOfLayer(1, 5));
  }

  private static String nameOfLayer(long seed, int filters) {
    TestGraph test = new TestGraph(seed);
    Graph graph = test.build(test.adderConv(test.input(1, 3), filters, Window.NONE));
    List<Kernel> kernels = Planner.whole(graph, Target.FPGA).kernels();
    return new Printer(new TornadoJava(), kernels).nameOf(kernels.getFirst());
  }

  @Test
  void parenthesesKeepTheOrderOfOperations() {
    Expr a = new Expr.Variable("a", Type.INT);
    Expr b = new Expr.Variable("b", Type.INT);
    Printer printer = new Printer(new OpenClC(), List.of());
    assertThat(printer.text(a.minus(b.minus(1)))).isEqualTo("a - (b - 1)");
    assertThat(printer.text(a.times(b.over(2)))).isEqualTo("a * (b / 2)");
    assertThat(printer.text(a.plus(b).modulo(3).plus(a.times(2)))).isEqualTo("(a + b) % 3 + a * 2");
    assertThat(printer.text(a.isBelow(b).choose(a, b).plus(1))).isEqualTo("(a < b ? a : b) + 1");
  }
}
