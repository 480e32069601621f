package org.adderc.gpu.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.adderc.core.Tensor;
import org.adderc.gpu.Cases;
import org.adderc.gpu.plan.Launch;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.run.DeviceBackend;
import org.adderc.gpu.run.Launcher;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.kernel.Invocation;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Statement;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.JdkTool;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Oclgrind simulates a device, and reports races and accesses out of bounds. */
class OclgrindTest {
  @TempDir Path folder;

  @Test
  void noKernelRacesOrLeavesItsArrays() {
    assertThat(simulate(AllKernels.class).lines()).containsExactly("Oclgrind Simulator");
  }

  @Test
  void aKernelWithoutItsBarriersIsCaught() {
    assertThat(simulate(WithoutBarriers.class)).contains("data race");
  }

  private String simulate(Class<?> main) {
    Path driver = OutsideData.systemPackage("oclgrind", "/usr/lib/oclgrind/liboclgrind-rt-icd.so");
    Map<String, String> environment =
        Map.of(
            "OCL_ICD_VENDORS", driver.toString(),
            "OCLGRIND_DATA_RACES", "1",
            "OCLGRIND_CHECK_API", "1",
            "OCLGRIND_MAX_ERRORS", "3");
    return JdkTool.runMain(folder, List.of("-XX:TieredStopAtLevel=1"), environment, main);
  }

  static final class AllKernels {
    public static void main(String[] args) {
      OpenClProvider provider = new OpenClProvider();
      System.out.println(provider.devices().getFirst().replaceFirst(" \\(.*", ""));
      for (Cases cases : Cases.values()) {
        check(provider, cases, Target.Style.GPU);
      }
      check(provider, Cases.LAYERS, Target.Style.CPU);
      check(provider, Cases.TERMS, Target.Style.SYNTHESIS);
      check(provider, Cases.CLASSIFIER, Target.Style.SYNTHESIS);
    }

    private static void check(OpenClProvider provider, Cases cases, Target.Style style) {
      try (Backend backend = new DeviceBackend(provider.launcher(0), style)) {
        Graph graph = cases.graph();
        Cases.check(backend.compile(graph), graph, new TestGraph(1).randomInputs(graph));
      }
    }
  }

  static final class WithoutBarriers {
    public static void main(String[] args) {
      TestGraph test = new TestGraph(1);
      Graph graph = test.build(test.adderConv(test.input(1, 2, 3, 3), 4, Window.square(3, 1, 1)));
      LaunchPlan plan = Planner.whole(graph, Target.ANY_GPU);
      List<Launch> launches = List.of(strip(plan.launches().getFirst()));
      List<Tensor> inputs = List.of(test.randomInputs(graph));
      try (Launcher launcher = new OpenClProvider().launcher(0)) {
        launcher
            .load(new LaunchPlan(plan.buffers(), plan.inputs(), launches, plan.outputs()))
            .run(inputs, List.of(Cases.outputsOf(graph)));
      }
    }

    private static Launch strip(Launch launch) {
      Kernel old = launch.kernel();
      Kernel kernel =
          new Kernel(old.kind(), "", old.arrays(), List.of(), old.groupSize(), strip(old.body()));
      Invocation invocation = new Invocation(kernel, List.of(), launch.invocation().groups());
      return new Launch(launch.node(), 0, invocation, launch.buffers());
    }

    private static List<Statement> strip(List<Statement> body) {
      return body.stream()
          .filter(statement -> !(statement instanceof Statement.Barrier))
          .map(
              statement ->
                  statement instanceof Statement.Loop(var counter, var end, int step, var inner)
                      ? new Statement.Loop(counter, end, step, strip(inner))
                      : statement)
          .toList();
    }
  }
}
