package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.lower.Operators;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.OpsetProto;
import org.adderc.passes.Pipeline;
import org.adderc.tests.gpu.KernelSpy;
import org.adderc.tests.gpu.Pocl;
import org.adderc.tests.support.OnnxChecker;
import org.adderc.tests.support.OnnxRuntimePeer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * ONNX's own cases. Each passes, or is refused by the name of something that the manual excludes.
 */
class ConformanceTest {
  /** Cases of known operators that are refused: a part of the case's name, and of the refusal. */
  private static final Map<String, String> EXCLUDED =
      Map.of(
          "BFLOAT16", "bfloat16",
          "STRING", "string",
          "uint32", "uint32",
          "uint64", "uint64",
          "identity_opt", "not a tensor",
          "identity_sequence", "not a tensor",
          "training_dropout", "training mode",
          "maxunpool_export_with_output_shape", "output_shape",
          "tf_crop_and_resize", "tf_crop_and_resize");

  /** ONNX Runtime has no kernel for these, or gets them wrong from the original file as well. */
  private static final String BEYOND_PEER =
      "test_(clip_default_int8_m..|(min|max)_u?int(8|16)|mod_uint16|resize_downsample_scales_.*_align_corners)";

  private static final String ON_KERNELS =
      "test_(cast|(de|dynamic)?quantizelinear|(basic_)?convinteger|matmulinteger|qlinear|layer_normalization"
          + "|log|reduce_|argm|top_k).*";

  /** PoCL takes about a second to compile a case. */
  private static final int SAMPLE_OF_A_KIND = 2;

  @ParameterizedTest
  @MethodSource("org.adderc.tests.onnx.Pipelines#backends")
  void everySupportedCasePassesThroughThePipeline(Supplier<Backend> opener) throws IOException {
    try (Backend backend = opener.get()) {
      checkEach(
          true,
          example ->
              example.check(
                  Pipelines.run(OnnxReader.read(example.model()), backend, example.inputs())));
    }
  }

  /** Only constant weights reach a back end's own kernels. */
  @ParameterizedTest
  @MethodSource("org.adderc.tests.onnx.Pipelines#backends")
  void everySupportedCasePassesWithItsLaterInputsAsWeights(Supplier<Backend> opener)
      throws IOException {
    try (Backend backend = opener.get()) {
      checkEach(true, example -> checkWithWeights(example, backend));
    }
  }

  /** With the test above, this shows that the kernels themselves give ONNX's results. */
  @Test
  void castsIntegerLayersReductionsAndRanksRunOnCpuKernels() throws IOException {
    List<ConformanceCase> examples =
        ConformanceCase.all().stream()
            .filter(
                example -> example.name().matches(ON_KERNELS) && reasonsToRefuse(example).isEmpty())
            .toList();
    assertThat(examples).hasSizeGreaterThan(150);
    try (Backend cpu = Devices.open(Devices.CPU, 1)) {
      for (ConformanceCase example : examples) {
        List<String> notices =
            new Session(Pipeline.simplify(example.withWeights()), cpu, Monitor.SILENT)
                .plan(example.inputs()[0])
                .program()
                .notices();
        assertThat(notices).as(example.name()).noneMatch(notice -> notice.contains("no kernel"));
      }
    }
  }

  private static void checkWithWeights(ConformanceCase example, Backend backend) {
    Tensor[] first = Stream.of(example.inputs()).limit(1).toArray(Tensor[]::new);
    example.check(Pipelines.run(example.withWeights(), backend, first));
  }

  @Test
  void aSampleOfTheCasesOfEachKindOfKernelPassesOnOpenCl() throws IOException {
    try (Backend openCl = Devices.open(Pocl.device(), 1)) {
      Map<String, List<ConformanceCase>> byKind = new TreeMap<>();
      checkEach(
          true,
          example ->
              KernelSpy.kindsReachedBy(spy -> checkWithWeights(example, spy))
                  .forEach(
                      kind -> byKind.computeIfAbsent(kind, _ -> new ArrayList<>()).add(example)));
      assertThat(byKind).containsKeys("conv", "pool", "reduce", "softmax", "element-wise", "move");
      for (List<ConformanceCase> examples : byKind.values()) {
        Collections.shuffle(examples, new Random(1));
        for (ConformanceCase example : examples.stream().limit(SAMPLE_OF_A_KIND).toList()) {
          assertThatCode(() -> checkWithWeights(example, openCl))
              .as(example.name())
              .doesNotThrowAnyException();
        }
      }
    }
  }

  /** Slow, as PoCL compiles a kernel for most cases. */
  @Test
  @Tag("slow")
  void everySupportedCasePassesOnOpenCl() throws IOException {
    Supplier<Backend> opener = () -> Devices.open(Pocl.device(), 1);
    everySupportedCasePassesThroughThePipeline(opener);
    everySupportedCasePassesWithItsLaterInputsAsWeights(opener);
  }

  @Test
  void everySupportedCasePassesInOnnxRuntimeOnceRewritten() throws IOException {
    checkEach(
        true,
        example -> {
          byte[] written = OnnxWriter.toBytes(OnnxReader.read(example.model()));
          example.check(
              ReferenceBackend.run(OnnxReader.read(written, "written"), example.inputs()));
          if (!example.name().matches(BEYOND_PEER)) {
            example.check(OnnxRuntimePeer.run(written, example.inputs()));
          }
        });
  }

  @Test
  void everySupportedCaseIsRewrittenAsAFileThatTheCheckerAccepts(@TempDir Path folder)
      throws Exception {
    checkEach(
        true,
        example ->
            OnnxWriter.write(OnnxReader.read(example.model()), folder.resolve(example.name())));
    TestGraph test = new TestGraph(1);
    Node planes = test.adderConv(test.input(1, 4, 5, 5), 6, Window.square(3, 2, 1), 2);
    OnnxWriter.write(
        test.build(test.adderConv(test.flatten(planes), 3, Window.NONE)), folder.resolve("adder"));
    OnnxChecker.checkAll(folder);
  }

  @Test
  void everyOtherCaseIsRefusedByName() throws IOException {
    checkEach(
        false,
        example ->
            assertThatThrownBy(() -> OnnxReader.read(example.model()))
                .isInstanceOf(UnsupportedModelException.class)
                .message()
                .satisfies(
                    message ->
                        assertThat(message.replace(example.model().toString(), ""))
                            .contains(reasonsToRefuse(example))));
  }

  private static void checkEach(boolean supported, Consumer<ConformanceCase> check)
      throws IOException {
    List<ConformanceCase> examples =
        ConformanceCase.all().stream()
            .filter(example -> reasonsToRefuse(example).isEmpty() == supported)
            .toList();
    assertThat(examples).hasSizeGreaterThan(supported ? 700 : 200);
    assertAll(
        examples.stream()
            .map(
                example ->
                    () ->
                        assertThatCode(() -> check.accept(example))
                            .as(example.name())
                            .doesNotThrowAnyException()));
  }

  /** Worked out from the file and the table of operators, not by trying to import it. */
  private static Set<String> reasonsToRefuse(ConformanceCase example) {
    ModelProto model = example.proto();
    long opset =
        model.getOpsetImportList().stream()
            .filter(set -> set.getDomain().isEmpty())
            .mapToLong(OpsetProto::getVersion)
            .max()
            .orElse(0);
    Set<String> reasons = new TreeSet<>();
    for (NodeProto node : model.getGraph().getNodeList()) {
      String name = Domains.qualified(node.getDomain(), node.getOpType());
      if (Operators.find(name).filter(operator -> operator.since() <= opset).isEmpty()) {
        reasons.add(name);
      }
    }
    if (reasons.isEmpty()) {
      EXCLUDED.entrySet().stream()
          .filter(entry -> example.name().contains(entry.getKey()))
          .forEach(entry -> reasons.add(entry.getValue()));
    }
    return reasons;
  }
}
