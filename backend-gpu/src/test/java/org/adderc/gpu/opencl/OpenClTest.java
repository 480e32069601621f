package org.adderc.gpu.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adderc.core.AddercException;
import org.adderc.core.Tensor;
import org.adderc.gpu.Cases;
import org.adderc.gpu.plan.Buffer;
import org.adderc.gpu.plan.Launch;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.run.DeviceBackend;
import org.adderc.gpu.run.GroupTooLargeException;
import org.adderc.gpu.run.Launcher;
import org.adderc.gpu.run.LoadedPlan;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.kernel.Code;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Invocation;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.kernel.Type;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.OutsideData;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenClTest {
  private final TestGraph test = new TestGraph(1);
  private OpenClLauncher launcher;
  private Backend backend;

  @BeforeEach
  void open() {
    OutsideData.systemPackage("pocl-opencl-icd", "/etc/OpenCL/vendors/pocl.icd");
    launcher = new OpenClLauncher(Device.all().getFirst());
    backend = new DeviceBackend(launcher);
  }

  @AfterEach
  void close() {
    if (backend != null) {
      backend.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyKernelAgreesWithTheReference(Cases cases) {
    cases.check(backend);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-w", "-w -cl-fast-relaxed-math -cl-denorms-are-zero"})
  void quantizingIsExactAroundEveryHalfStepUnderAnyMaths(String options) {
    try (Backend built = new DeviceBackend(new OpenClLauncher(Device.all().getFirst(), options))) {
      Cases.checkHalfSteps(built);
    }
  }

  @Test
  void aKernelsOwnLimitOnItsGroupIsAskedFor() {
    int beyond = 2 * launcher.target().maxGroupSize();
    Invocation vast = new Code(launcher.target()).finish("vast", "Does nothing.", beyond, 1);
    List<Launch> launches = List.of(new Launch("node", 0, vast, List.of()));

    assertThatThrownBy(
            () -> launcher.load(new LaunchPlan(List.of(), List.of(), launches, List.of())))
        .isInstanceOf(GroupTooLargeException.class);
  }

  /** PoCL allows every kernel the device's whole limit, so this stands in for a GPU's driver. */
  private record ShortOfRegisters(Launcher real, int limit) implements Launcher {
    @Override
    public LoadedPlan load(LaunchPlan plan) {
      for (Kernel kernel : plan.kernels()) {
        if (kernel.groupSize() > limit) {
          throw new GroupTooLargeException(description(), kernel.groupSize(), limit);
        }
      }
      return real.load(plan);
    }

    @Override
    public String description() {
      return real.description();
    }

    @Override
    public Target target() {
      return Target.ANY_GPU;
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @ValueSource(ints = {192, 12})
  void tilesShrinkToWhatACompiledKernelAllows(int limit) {
    Graph graph = test.build(test.adderConv(test.input(1, 2, 9, 9), 70, Window.square(3, 1, 1)));

    Program program = new DeviceBackend(new ShortOfRegisters(launcher, limit)).compile(graph);

    assertThat(program.notices())
        .singleElement()
        .asString()
        .contains("at most " + limit, "smaller tiles");
    Cases.check(program, graph, test.randomInputs(graph));
  }

  @Test
  void aRunCopiesOnlyItsInputAndItsOutput() {
    Graph graph = Cases.CLASSIFIER.graph();
    List<StepTime> steps =
        backend.compile(graph).profile(test.randomInputs(graph), Cases.outputsOf(graph));
    assertThat(steps)
        .allSatisfy(step -> assertThat(step.kind()).isNotEqualTo("reference"))
        .filteredOn(step -> step.kind().equals(StepTime.TRANSFER))
        .extracting(StepTime::name)
        .containsExactly("768 bytes to the device", "40 bytes to the host");
  }

  @Test
  void anOperatorWithNoKernelRunsOnTheHostAndIsNamed() {
    Node first = test.relu(test.input(2, 3));
    Node erf = test.node(new Op.Unary(Op.Unary.Kind.ERF), first);
    Graph graph = test.build(test.add(erf, first));
    Program program = backend.compile(graph);
    assertThat(program.notices()).singleElement().asString().contains(erf.name(), "the CPU");
    Cases.check(program, graph, test.randomInputs(graph));
  }

  @Test
  void aNotANumberSurvivesAClampAndAMaxPool() {
    Graph graph =
        test.build(test.maxPool(test.relu(test.input(1, 1, 2, 2)), Window.square(2, 1, 0)));
    Tensor[] outputs = Cases.outputsOf(graph);
    Tensor input = Tensor.of(new float[] {1, Float.NaN, 3, -2}, 1, 1, 2, 2);
    backend.compile(graph).run(new Tensor[] {input}, outputs);
    assertThat(outputs[0].floats()[0]).isNaN();
  }

  @Test
  void threadsMayShareAProgram() {
    Graph graph = Cases.CLASSIFIER.graph();
    Program program = backend.compile(graph);
    IntStream.range(0, 40)
        .parallel()
        .forEach(seed -> Cases.check(program, graph, new TestGraph(seed).randomInputs(graph)));
  }

  @Test
  void programsShareTheirWeightsAndCloseReleasesEverything() {
    Graph graph = test.build(test.dense(test.input(1, 100), 50));
    Program first = backend.compile(graph);
    Program second = backend.compile(graph);
    assertThat(launcher.bytesInUse()).isEqualTo(Float.BYTES * (100 * 50 + 50 + 2 * (100 + 50)));
    backend.close();
    assertThat(launcher.bytesInUse()).isZero();
    for (Program program : List.of(first, second)) {
      assertThatThrownBy(() -> program.run(test.randomInputs(graph), Cases.outputsOf(graph)))
          .hasMessageContaining("closed");
    }
  }

  @Test
  void aPlanLargerThanTheDeviceIsRefusedBeforeAnythingIsAllocated() {
    List<Buffer> terabytes =
        IntStream.range(0, 1000)
            .mapToObj(index -> new Buffer("b" + index, Type.FLOAT, 1 << 30, Optional.empty()))
            .toList();
    assertThatThrownBy(
            () -> launcher.load(new LaunchPlan(terabytes, List.of(), List.of(), List.of())))
        .isInstanceOf(AddercException.class)
        .hasMessageContainingAll("out of memory", "4096000 MB", "smaller batch");
    assertThat(launcher.bytesInUse()).isZero();
  }

  @Test
  void aFailedBuildShowsTheDriversLog() {
    Code code = new Code(launcher.target());
    code.variable("copy", new Expr.Variable("neverDeclared", Type.INT));
    Invocation broken = code.finish("broken", "Does not compile.", 1, 1);
    List<Launch> launches = List.of(new Launch("node", 0, broken, List.of()));
    assertThatThrownBy(
            () -> launcher.load(new LaunchPlan(List.of(), List.of(), launches, List.of())))
        .isInstanceOf(AddercException.class)
        .hasMessageContainingAll("cannot build", "neverDeclared");
  }

  @Test
  void theDriverLeavesDivisionByZeroToTheJvm() {
    int zero = (int) launcher.bytesInUse();
    assertThatThrownBy(() -> assertThat(1 / zero).isZero()).isInstanceOf(ArithmeticException.class);
  }
}
