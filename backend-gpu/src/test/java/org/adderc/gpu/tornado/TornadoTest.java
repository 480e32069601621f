package org.adderc.gpu.tornado;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adderc.core.AddercException;
import org.adderc.gpu.Cases;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.run.DeviceBackend;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.testing.JdkTool;
import org.adderc.ir.testing.TestGraph;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TornadoTest {
  @TempDir Path folder;

  @Test
  void withNoSdkTheErrorSaysHowToGetOne() {
    assertThatThrownBy(() -> Sdk.requireFlags(null, List.of()))
        .hasMessageContainingAll("TORNADOVM_HOME is not set", "github.com/beehive-lab/TornadoVM");
    assertThatThrownBy(() -> Sdk.requireFlags(folder.toString(), List.of()))
        .hasMessageContainingAll(folder.toString(), "no tornado-argfile");
  }

  @ParameterizedTest
  @CsvSource({
    "5.2.0-jdk25, 27, 'only on JDK 25, and this is JDK 27'",
    "6.0.0, 25, 'holds TornadoVM 6.0.0, and adderc supports only version 5'",
    "5.2.0-jdk21, 25, holds TornadoVM 5.2.0-jdk21"
  })
  void anotherSdkOrJdkIsRefusedWithWhatIsSupported(String version, int jdk, String error)
      throws IOException {
    Path release = Files.createDirectory(folder.resolve("etc")).resolve("tornado.release");
    Files.write(release, List.of("version=5.2.0-jdk25", "branch=main"));
    Sdk.requireSupported(folder.toString(), 25);
    Files.write(release, List.of("version=" + version));

    assertThatThrownBy(() -> Sdk.requireSupported(folder.toString(), jdk))
        .hasMessageContaining(error);
  }

  @Test
  void onlyAnAcceleratorThatIsAnFpgaGetsKernelsForSynthesis() {
    assertThat(TornadoProvider.style("ACCELERATOR", true)).isEqualTo(Target.Style.SYNTHESIS);
    assertThat(TornadoProvider.style("ACCELERATOR", false)).isEqualTo(Target.Style.GPU);
  }

  @Test
  void theErrorListsJustTheFlagsThatAreMissing() throws IOException {
    Files.write(
        folder.resolve("tornado-argfile"),
        List.of("# a comment", "-server", "-XX:+EnableJVMCI", "--module-path lib", "-Dsome=thing"));
    assertThatThrownBy(() -> Sdk.requireFlags(folder.toString(), List.of("--module-path=other")))
        .hasMessageContaining("flags -XX:+EnableJVMCI -Dsome; start java with @" + folder);
  }

  @ParameterizedTest
  @EnumSource
  void generatedSourceCompilesAgainstTheApi(Cases cases) {
    Path api = apiJar();
    for (Target target : List.of(Target.ANY_GPU, Target.FPGA)) {
      Map<String, String> sources = TornadoSources.of(Planner.whole(cases.graph(), target), "p");
      assertThatCode(() -> new Compilation(sources, api)).doesNotThrowAnyException();
    }
  }

  private static Path apiJar() {
    Stream<Path> classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator)).map(Path::of);
    Stream<Path> sdk =
        Stream.ofNullable(System.getenv("TORNADOVM_HOME"))
            .flatMap(home -> Stream.ofNullable(new File(home, "share/java/tornado").listFiles()))
            .flatMap(Stream::of)
            .map(File::toPath);
    Optional<Path> jar =
        Stream.concat(classPath, sdk)
            .filter(path -> path.toFile().getName().startsWith("tornado-api"))
            .findFirst();
    assumeTrue(jar.isPresent(), "TORNADOVM_HOME is not set, and neither is -Ptornado");
    return jar.orElseThrow();
  }

  @Test
  void everyKernelAgreesWithTheReferenceOnTheSdk() {
    String output = JdkTool.runMain(folder, List.of(JdkTool.tornadoFlags()), Map.of(), OnSdk.class);
    assertThat(output).contains("checked on", "TornadoVM");
  }

  @ParameterizedTest
  @CsvSource({
    "-Dtornado.opencl.compiler.flags=-no-such-flag, cannot run a kernel on the device",
    "-Dtornado.device.memory=1KB, out of memory (Unable to allocate"
  })
  void aFailureOnTheSdkIsAnErrorAndNeverARunInPlainJava(String sabotage, String error) {
    List<String> flags = List.of(JdkTool.tornadoFlags(), sabotage);
    assertThat(JdkTool.runMain(folder, flags, Map.of(), Failing.class).lines())
        .filteredOn(line -> line.startsWith("refused: "))
        .singleElement(InstanceOfAssertFactories.STRING)
        .contains(error)
        .doesNotContain("[3", "Bailout is disabled");
  }

  static final class Failing {
    public static void main(String[] args) {
      TestGraph test = new TestGraph(1);
      Graph graph = test.build(test.relu(test.input(1, 1000)));
      try (Backend backend = new TornadoProvider().open(0)) {
        TestGraph.run(backend, graph, test.randomInputs(graph));
      } catch (AddercException e) {
        System.out.println("refused: " + e.getMessage());
      }
    }
  }

  static final class OnSdk {
    public static void main(String[] args) {
      TornadoProvider provider = new TornadoProvider();
      try (Backend backend = provider.open(0)) {
        for (Cases cases : Cases.values()) {
          cases.check(backend);
        }
        Cases.checkHalfSteps(backend);
        assertThat(System.getProperty("graph0.task0.device")).isEqualTo("0:0");
        checkTransfers(backend);
        checkSeveralTaskGraphs(backend);
      }
      for (Target.Style style : List.of(Target.Style.GPU, Target.Style.SYNTHESIS)) {
        try (Backend backend = new DeviceBackend(provider.launcher(0), style)) {
          Cases.LAYERS.check(backend);
          Cases.TERMS.check(backend);
        }
      }
      System.out.println("checked on " + provider.devices().getFirst());
    }

    /** TornadoVM adds a 16-byte header to each array, and sends each task its grid in 24 bytes. */
    private static void checkTransfers(Backend backend) {
      Graph graph = Cases.CLASSIFIER.graph();
      Program program = backend.compile(graph);
      Cases.check(program, graph, new TestGraph(1).randomInputs(graph));
      int sent = 768 + 16 + 24 * Planner.whole(graph, Target.ANY_GPU).launches().size();
      assertThat(program.profile(new TestGraph(1).randomInputs(graph), Cases.outputsOf(graph)))
          .filteredOn(step -> step.kind().equals(StepTime.TRANSFER))
          .extracting(StepTime::name)
          .containsExactly(sent + " bytes to the device", (40 + 16) + " bytes to the host");
    }

    private static void checkSeveralTaskGraphs(Backend backend) {
      TestGraph test = new TestGraph(1);
      Value x = test.input(1, 70);
      Value early = test.add(x, x);
      Value sum = early;
      for (int step = 0; step < 260; step++) {
        sum = test.add(sum, x);
      }
      Graph graph = test.build(test.add(sum, early));
      Program program = backend.compile(graph);
      assertThat(program.notices()).singleElement().asString().contains("run as 2");
      Cases.check(program, graph, test.randomInputs(graph));
      Cases.check(program, graph, test.randomInputs(graph));
    }
  }
}
