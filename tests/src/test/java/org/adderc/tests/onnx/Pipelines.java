package org.adderc.tests.onnx;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.cpu.CpuBackend;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.passes.Pipeline;
import org.junit.jupiter.api.Named;

/** Runs an imported graph as the product does: simplified, specialised and fused. */
final class Pipelines {
  private Pipelines() {}

  static List<Tensor> run(Graph imported, Backend backend, Tensor... inputs) {
    return List.of(new Session(Pipeline.simplify(imported), backend, Monitor.SILENT).run(inputs));
  }

  /** Every back end that the ONNX suites run on. */
  static Stream<Named<Supplier<Backend>>> backends() {
    return Stream.of(Named.of("reference", ReferenceBackend::new), Named.of("cpu", Pipelines::cpu));
  }

  static Backend cpu() {
    return new CpuBackend(2);
  }
}
