package org.adderc.tests.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Elements;
import org.adderc.onnx.format.DataTypes;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.lower.Operator;
import org.adderc.onnx.lower.Operators;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.TensorTypeProto;
import org.adderc.onnx.proto.ValueInfoProto;
import org.junit.jupiter.api.Test;

/**
 * Well-formed files that make no sense. Random bytes seldom get past the parser, so this changes
 * the operators, attributes, shapes and constants of the conformance cases instead.
 */
class MangledModelsTest {
  private static final long[] AWKWARD = {
    0,
    1,
    -1,
    2,
    -2,
    3,
    5,
    17,
    1 << 30,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    1L << 40,
    Long.MAX_VALUE,
    Long.MIN_VALUE
  };

  private final SplittableRandom random = new SplittableRandom(Integer.getInteger("fuzz.seed", 1));
  private final List<Operator> operators = Operators.all();

  @Test
  void eachIsReadOrRefusedWithATypedError() throws IOException {
    List<ModelProto> originals = new ArrayList<>();
    for (ConformanceCase example : ConformanceCase.all()) {
      ModelProto model = example.proto();
      if (model.getGraph().getNodeCount() == 1
          && Operators.find(model.getGraph().getNode(0).getOpType()).isPresent()) {
        originals.add(model);
      }
    }
    Map<String, String> crashes = new TreeMap<>();
    for (int run = 0; run < Integer.getInteger("fuzz.runs", 4_000); run++) {
      ModelProto.Builder model = pick(originals).toBuilder();
      for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
        mangle(model);
      }
      try {
        ModelFuzzTest.fuzzerTestOneInput(model.build().toByteArray());
      } catch (RuntimeException e) {
        String place =
            Stream.of(e.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.adderc"))
                .limit(3)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .toList()
                .toString();
        crashes.putIfAbsent(place, "run " + run + ": " + e);
      }
    }
    assertThat(crashes).isEmpty();
  }

  private void mangle(ModelProto.Builder model) {
    GraphProto.Builder graph = model.getGraphBuilder();
    NodeProto.Builder node = graph.getNodeBuilder(0);
    graph.getOutputBuilderList().forEach(ValueInfoProto.Builder::clearType);
    switch (random.nextInt(8)) {
      case 0 -> node.setOpType(pick(operators).name());
      case 1 ->
          model.getOpsetImportBuilder(0).setVersion(random.nextInt(1, Domains.NEWEST_OPSET + 1));
      case 2 -> {
        List<String> names = Stream.concat(Stream.of(""), node.getInputList().stream()).toList();
        node.clearInput()
            .addAllInput(Stream.generate(() -> pick(names)).limit(random.nextInt(6)).toList());
      }
      case 3, 4 -> maybeOne(node.getAttributeBuilderList(), this::mangle);
      case 5, 6 -> maybeOne(graph.getInputBuilderList(), this::mangle);
      default ->
          maybeOne(
              graph.getInputList(),
              input -> graph.addInitializer(TestModel.tensor(input.getName(), constantFor(input))));
    }
  }

  private void mangle(AttributeProto.Builder attribute) {
    attribute.setI(awkward()).setF(1f / (float) awkward());
    if (attribute.getIntsCount() > 0 && random.nextInt(4) > 0) {
      attribute.setInts(random.nextInt(attribute.getIntsCount()), awkward());
    } else {
      attribute
          .clearInts()
          .addAllInts(Stream.generate(this::awkward).limit(random.nextInt(4)).toList());
    }
  }

  private void mangle(ValueInfoProto.Builder input) {
    TensorTypeProto.Builder type = input.getTypeBuilder().getTensorTypeBuilder();
    switch (random.nextInt(4)) {
      case 0 -> type.setElemType(DataTypes.code(pick(List.of(ElementType.values()))));
      case 1 -> type.getShapeBuilder().clearDim();
      case 2 -> type.getShapeBuilder().addDimBuilder().setDimValue(awkward());
      default ->
          maybeOne(type.getShapeBuilder().getDimBuilderList(), dim -> dim.setDimValue(awkward()));
    }
  }

  private Tensor constantFor(ValueInfoProto input) {
    TensorTypeProto type = input.getType().getTensorType();
    boolean floats = type.getElemType() == DataTypes.code(ElementType.FLOAT32);
    int[] shape =
        type.getShape().getDimList().stream()
            .mapToInt(dim -> Math.clamp(dim.getDimValue(), 0, 8))
            .limit(4)
            .toArray();
    Tensor tensor = Tensor.zeros(floats ? ElementType.FLOAT32 : ElementType.INT64, shape);
    for (int index = 0; index < tensor.size(); index++) {
      Elements.setLong(tensor, index, awkward());
    }
    return tensor;
  }

  private long awkward() {
    return AWKWARD[random.nextInt(AWKWARD.length)];
  }

  private <T> void maybeOne(List<T> choices, Consumer<T> change) {
    if (!choices.isEmpty()) {
      change.accept(pick(choices));
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
