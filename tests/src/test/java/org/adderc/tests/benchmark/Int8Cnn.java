package org.adderc.tests.benchmark;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;
import org.adderc.passes.quantize.Grid;

/**
 * Quantizes a simplified CNN in the QDQ form that ONNX Runtime is fastest with on x86: uint8
 * activations, symmetric int8 weights with a scale per filter, and int32 biases.
 */
final class Int8Cnn {
  private static final int BITS = 8;

  /** Seven bits, so that CPUs without VNNI cannot saturate a pair of products. */
  private static final int LARGEST_WEIGHT = 63;

  private final Graph cnn;
  private final Map<Value, Grid> grids = new HashMap<>();

  private Int8Cnn(Graph cnn) {
    this.cnn = cnn;
  }

  /** Takes each activation's range from one run on the sample. */
  static Graph of(Graph cnn, Tensor sample) {
    Int8Cnn quantizer = new Int8Cnn(cnn);
    quantizer.calibrate(sample);
    return cnn.rewrite(cnn.inputs(), quantizer::quantizeInput, quantizer::quantizeNode);
  }

  private void calibrate(Tensor sample) {
    List<Node> activations = cnn.nodes().stream().filter(this::isStoredAsBytes).toList();
    List<Output> outputs = activations.stream().map(node -> new Output(node.name(), node)).toList();
    Tensor[] values;
    try (Backend backend = Devices.open(Devices.CPU, Runtime.getRuntime().availableProcessors())) {
      Graph probed = new Graph(cnn.inputs(), outputs, Metadata.EMPTY);
      values = new Session(probed, backend, Monitor.SILENT).run(sample);
    }
    grids.put(cnn.inputs().getFirst(), covering(sample));
    for (int i = 0; i < values.length; i++) {
      Node node = activations.get(i);
      Grid inherited = onlyMovesValues(node.op()) ? grids.get(node.operand(0)) : null;
      grids.put(node, inherited != null ? inherited : covering(values[i]));
    }
  }

  /** What a ReLU reads is not: the runtime merges both into the ReLU's quantization. */
  private boolean isStoredAsBytes(Node node) {
    return node.type().element() == ElementType.FLOAT32
        && !(node.op() instanceof Op.Softmax)
        && cnn.soleUser(node).filter(user -> user.op() instanceof Op.Clamp).isEmpty();
  }

  /** These run on bytes only where their input and output share a grid. */
  private static boolean onlyMovesValues(Op op) {
    return switch (op) {
      case Op.View _, Op.Transpose _, Op.Slice _, Op.Pad _ -> true;
      case Op.Pool pool -> pool.kind() == Op.Pool.Kind.MAX;
      default -> false;
    };
  }

  private static Grid covering(Tensor values) {
    DoubleSummaryStatistics range = Arrays.stream(Elements.toDoubles(values)).summaryStatistics();
    return Grid.covering((float) range.getMin(), (float) range.getMax(), BITS);
  }

  private Value quantizeInput(Input input) {
    return throughBytes(input, grids.get(input));
  }

  private Value quantizeNode(Node original, Node current) {
    Node node =
        original.op() instanceof Op.Conv
            ? withIntegerWeights(current, grids.get(original.operand(0)).scale())
            : current;
    return grids.containsKey(original) ? throughBytes(node, grids.get(original)) : node;
  }

  private static Node throughBytes(Value value, Grid grid) {
    Tensor zeroPoint = Tensor.zeros(ElementType.UINT8);
    Elements.setDouble(zeroPoint, 0, grid.zeroPoint());
    Constant scale = Constant.scalar(value.name() + ".scale", grid.scale());
    Constant zero = new Constant(value.name() + ".zero", zeroPoint);
    Node bytes = Node.of(value.name() + ".bytes", new Op.Quantize(1), value, scale, zero);
    return Node.of(value.name() + ".floats", new Op.Dequantize(1), bytes, scale, zero);
  }

  private static Node withIntegerWeights(Node conv, float inputScale) {
    Tensor weights = conv.constant(1);
    int filters = weights.dimension(0);
    int patch = weights.size() / filters;
    float[] weightScales = new float[filters];
    float[] biasScales = new float[filters];
    for (int filter = 0; filter < filters; filter++) {
      double largest =
          IntStream.range(filter * patch, (filter + 1) * patch)
              .mapToDouble(i -> Math.abs(weights.floats()[i]))
              .max()
              .orElseThrow();
      weightScales[filter] = (float) Math.max(largest, 1e-4) / LARGEST_WEIGHT;
      biasScales[filter] = inputScale * weightScales[filter];
    }
    return conv.with(
        conv.op(),
        conv.operand(0),
        integers(conv.name() + ".weight", weights, ElementType.INT8, weightScales),
        integers(conv.name() + ".bias", conv.constant(2), ElementType.INT32, biasScales));
  }

  private static Node integers(String name, Tensor values, ElementType type, float[] scales) {
    Tensor codes = Tensor.zeros(type, values.shape());
    int perScale = values.size() / scales.length;
    for (int i = 0; i < values.size(); i++) {
      Elements.setDouble(codes, i, Math.round(values.floats()[i] / scales[i / perScale]));
    }
    return Node.of(
        name,
        new Op.Dequantize(0),
        new Constant(name + ".codes", codes),
        Constant.floats(name + ".scales", scales),
        new Constant(name + ".zeros", Tensor.zeros(type, scales.length)));
  }
}
