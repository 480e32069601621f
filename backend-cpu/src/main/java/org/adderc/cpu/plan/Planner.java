package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.cpu.layer.Layer;
import org.adderc.cpu.operator.ConcatStep;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.cpu.whole.IntegersAsFloats;
import org.adderc.ir.analysis.Signs;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** Turns a static graph into a plan, node by node. */
final class Planner {
  private final Graph graph;
  private final Storages storages;
  private final Layer.Setting setting;
  private final Memory memory;
  private final Pairings pairings;
  private final LayerLowering layers;
  private final ElementwiseLowering elementwise;
  private final List<Node> onReference = new ArrayList<>();

  private Planner(Storages storages, Layer.Setting setting) {
    this.graph = storages.graph();
    this.storages = storages;
    this.setting = setting;
    memory = new Memory(storages);
    pairings = new Pairings(graph);
    layers = new LayerLowering(memory, storages, Signs.of(graph), setting);
    elementwise = new ElementwiseLowering(memory, pairings, setting.kernels());
  }

  static Plan plan(Graph graph, Layer.Setting setting) {
    return new Planner(AssignStorage.apply(IntegersAsFloats.apply(graph)), setting).plan();
  }

  private Plan plan() {
    List<Place> inputs = graph.inputs().stream().map(memory::allocate).toList();
    List<Task> tasks = new ArrayList<>();
    for (Node node : graph.nodes()) {
      if (!pairings.isAbsorbed(node)) {
        tasks.addAll(lower(node));
        markOperandsRead(node);
      }
    }
    List<Place> outputs =
        graph.outputs().stream().map(output -> memory.of(output.value())).toList();
    return new Plan(
        inputs,
        tasks,
        outputs,
        memory.frames(),
        setting.threads(),
        Notices.of(onReference, graph.nodes().stream().filter(storages::isTiled).toList()));
  }

  private List<Task> lower(Node node) {
    if (node.op() instanceof Op.View) {
      memory.alias(node);
      return List.of();
    }
    if (node.type().size() == 0) {
      memory.allocate(node);
      return List.of();
    }
    if (storages.isTiled(node)) {
      return layers.layer(node);
    }
    if (Concats.isInArena(node, storages)) {
      return concat(node);
    }
    if (storages.of(node) instanceof Storage.Words) {
      return layers.words(node);
    }
    List<Task> tasks = onKernels(node);
    if (!tasks.isEmpty()) {
      return tasks;
    }
    onReference.add(node);
    return List.of(new Task(node.name(), "reference", new ReferenceStep(node, memory)));
  }

  /** None if every part has been written in its place. */
  private List<Task> concat(Node node) {
    int blocks = AxisSplit.of(node.type().shape(), ((Op.Concat) node.op()).axis()).outer();
    int[] starts = node.operands().stream().mapToInt(memory::start).toArray();
    int[] sizes = node.operands().stream().mapToInt(x -> storages.size(x) / blocks).toArray();
    Step step = new ConcatStep(blocks, starts, sizes, memory.allocateFloats(node));
    return step.units() == 0 ? List.of() : List.of(new Task(node.name(), "concat", step));
  }

  private List<Task> onKernels(Node node) {
    if (node.op() instanceof Op.Dequantize
        && node.operand(0) instanceof Node quantize
        && pairings.isAbsorbed(quantize)) {
      return List.of(new Task(node.name(), "quantize", elementwise.roundTrip(node, quantize)));
    }
    List<Task> typed = new TypedLowering(node, graph, memory).tasks();
    if (!typed.isEmpty()) {
      return typed;
    }
    if (!isFloat(node) || !isFloat(node.operand(0)) || node.operand(0).type().size() == 0) {
      return List.of();
    }
    if (node.op() instanceof Op.ConvTranspose op && node.isConstantFrom(1)) {
      return layers.transposed(node, op);
    }
    return elementwise
        .step(node)
        .map(step -> List.of(new Task(node.name(), "element-wise", step)))
        .orElseGet(() -> new OperatorLowering(node, memory, setting.kernels()).tasks());
  }

  private static boolean isFloat(Value value) {
    return value.type().element() == ElementType.FLOAT32;
  }

  private void markOperandsRead(Node node) {
    for (Value operand : node.operands()) {
      if (operand instanceof Node producer && pairings.isAbsorbed(producer)) {
        markOperandsRead(producer);
      } else {
        memory.markRead(operand);
      }
    }
  }
}
