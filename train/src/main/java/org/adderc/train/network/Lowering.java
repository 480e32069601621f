package org.adderc.train.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adderc.core.Tensor;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.ir.analysis.Signs;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.Reference;
import org.adderc.passes.fuse.Chain;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.layer.NormStep;
import org.adderc.train.layer.Normalisation;
import org.adderc.train.layer.Tail;
import org.adderc.train.layer.TermScratch;
import org.adderc.train.operator.Operators;
import org.adderc.train.operator.Site;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Step;
import org.adderc.train.tape.Vectors;

/** Turns the nodes of a trainable graph into steps over buffers. */
final class Lowering {
  private final Graph graph;
  private final Shards shards;
  private final TrainingKernels kernels;
  private final Signs signs;
  private final Map<String, Integer> adderTerms;
  private final Normalisation normalisation;
  private final TermScratch scratch;
  private final Set<Value> beforeLayers = new HashSet<>();
  private final Map<Value, Buffer> buffers = new HashMap<>();
  private final Map<Value, Grid> grids = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();

  /** The nodes named in {@code exposed} are sure to get buffers. */
  Lowering(
      Trainee trainee,
      Map<String, Integer> adderTerms,
      Normalisation normalisation,
      Set<String> exposed,
      Shards shards,
      TrainingKernels kernels) {
    this.adderTerms = adderTerms;
    this.normalisation = normalisation;
    this.graph = trainee.graph();
    this.shards = shards;
    this.kernels = kernels;
    this.scratch = new TermScratch(shards);
    this.signs = Signs.of(graph);
    for (Node node : graph.nodes().reversed()) {
      if (node.op() instanceof Op.Layer || beforeLayers.contains(node)) {
        beforeLayers.addAll(node.operands());
      }
    }
    QuantizedLayer.allOf(graph).forEach(layer -> grids.put(layer.inputCodes(), layer.grid()));
    graph.inputs().forEach(input -> allocate(input, false));
    lowerNodes(exposed);
  }

  static boolean isConstant(Value value) {
    return value instanceof Constant || (value instanceof Node node && node.isConstantFrom(0));
  }

  List<Step> steps() {
    return steps;
  }

  Buffer buffer(Value value) {
    if (isConstant(value)) {
      Tensor tensor = constant(value);
      float[] values = new float[tensor.size()];
      Vectors.read(tensor, values);
      return Buffer.constant(shards, values);
    }
    return Objects.requireNonNull(buffers.get(value));
  }

  /** A chain is lowered at its last node, since its residual may come after its first. */
  private void lowerNodes(Set<String> exposed) {
    Set<Node> chained = new HashSet<>();
    Map<Node, Chain> chainsByEnd = new HashMap<>();
    for (Node node : graph.nodes()) {
      if (isConstant(node)) {
        continue;
      }
      if (node.op() instanceof Op.Layer || node.op() instanceof Op.BatchNorm) {
        Chain chain = Chain.from(node, graph, exposed, chained).plain();
        chained.addAll(chain.nodes());
        chainsByEnd.put(chain.nodes().getLast(), chain);
      }
      Chain ending = chainsByEnd.get(node);
      if (ending != null) {
        steps.add(lower(ending));
      } else if (Classifier.keepsValues(node.op()) || node.op() instanceof Op.Dequantize) {
        buffers.put(node, buffer(node.operand(0)));
      } else if (!chained.contains(node)) {
        steps.add(lower(node));
      }
    }
  }

  private Step lower(Chain chain) {
    Node head = chain.nodes().getFirst();
    Buffer input = buffer(head.operand(0));
    Buffer output = allocate(chain.nodes().getLast(), true);
    Buffer residual = chain.residual().map(this::buffer).orElse(null);
    Tail tail = new Tail(residual, Finish.lastClamp(chain.steps()), output);
    if (head.op() instanceof Op.BatchNorm) {
      return new NormStep(head, normalisation, input, tail, shards, kernels.streams());
    }
    boolean keepsBias = !beforeLayers.contains(head) && !adderTerms.containsKey(head.name());
    int terms = adderTerms.getOrDefault(head.name(), ((Op.Layer) head.op()).terms());
    var place =
        new LayerStep.Place(normalisation, keepsBias, signs.isNonNegative(head.operand(0)), terms);
    return new LayerStep(head, place, input, tail, shards, kernels, scratch);
  }

  private Step lower(Node node) {
    List<Buffer> inputs = node.operands().stream().map(this::buffer).toList();
    Buffer output = allocate(node, inputs.stream().anyMatch(Buffer::needsGradient));
    Site site = new Site(node, inputs, output, shards, kernels);
    Grid grid = grids.get(node);
    return grid != null
        ? Operators.rounding(site, grid)
        : Operators.stepFor(node).orElseThrow().apply(site);
  }

  private Buffer allocate(Value value, boolean needsGradient) {
    Buffer buffer = Buffer.of(shards, Math.toIntExact(value.type().size()), needsGradient);
    buffers.put(value, buffer);
    return buffer;
  }

  private static Tensor constant(Value value) {
    if (value instanceof Node node) {
      return Reference.evaluate(node, node.operands().stream().map(Lowering::constant).toList());
    }
    return ((Constant) value).tensor();
  }
}
