package org.adderc.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiConsumer;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.Agreement;

/** Runs test graphs on warm kernels. */
final class OnCpu {
  private OnCpu() {}

  static Tensor[] outputsFor(Graph graph) {
    return graph.outputs().stream()
        .map(output -> Tensor.zeros(output.value().type().element(), output.value().type().shape()))
        .toArray(Tensor[]::new);
  }

  /** Checks that a graph runs on kernels alone and agrees with the reference; gives step kinds. */
  static List<String> agreesOnKernels(Graph graph, int threads, Tensor... inputs) {
    List<String> kinds = agrees(graph, threads, Agreement.OPERATOR, inputs);
    assertThat(kinds).doesNotContain("reference");
    return kinds;
  }

  /** As {@link #agreesOnKernels}, but no value may differ at all. */
  static List<String> equalsTheReference(Graph graph, int threads, Tensor... inputs) {
    List<String> kinds = check(graph, threads, OnCpu::checkEqual, inputs);
    assertThat(kinds).doesNotContain("reference");
    return kinds;
  }

  private static void checkEqual(List<Tensor> actual, List<Tensor> expected) {
    for (int index = 0; index < expected.size(); index++) {
      // An offset of nothing still lets −0 equal 0.
      assertThat(actual.get(index).floats())
          .containsExactly(expected.get(index).floats(), within(0f));
    }
  }

  static List<String> agrees(Graph graph, int threads, Agreement agreement, Tensor... inputs) {
    return check(graph, threads, agreement::check, inputs);
  }

  private static List<String> check(
      Graph graph,
      int threads,
      BiConsumer<List<Tensor>, List<Tensor>> comparison,
      Tensor... inputs) {
    try (Backend backend = new CpuBackend(threads)) {
      Program program = backend.compile(graph);
      program.warmUp();
      Tensor[] outputs = outputsFor(graph);
      // Twice, so that the second run meets whatever the first left in its memory.
      List<StepTime> steps = program.profile(inputs, outputsFor(graph));
      program.run(inputs, outputs);
      comparison.accept(List.of(outputs), ReferenceBackend.run(graph, inputs));
      return steps.stream().map(StepTime::kind).toList();
    }
  }
}
