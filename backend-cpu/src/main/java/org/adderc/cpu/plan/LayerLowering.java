package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.layer.Depthwise;
import org.adderc.cpu.layer.Destination;
import org.adderc.cpu.layer.Layer;
import org.adderc.cpu.layer.MaxPoolStep;
import org.adderc.cpu.layer.QuantizeStep;
import org.adderc.cpu.layer.ScatterStep;
import org.adderc.cpu.operator.MapStep;
import org.adderc.cpu.plan.Place.Region;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.analysis.Signs;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Op;

/** Makes the tasks of layers, and of the nodes between integer ones. */
record LayerLowering(Memory memory, Storages storages, Signs signs, Layer.Setting setting) {
  List<Task> layer(Node node) {
    OptionalInt residual =
        LayerNodes.hasResidual(node)
            ? OptionalInt.of(memory.start(node.operands().getLast()))
            : OptionalInt.empty();
    List<Node> conversions = storages.conversionsBy(node);
    List<Destination.AsWords> levels = new ArrayList<>();
    conversions.forEach(conversion -> levels.add(asWords(conversion)));

    Graph graph = storages.graph();
    OptionalInt floats = OptionalInt.empty();
    if (storages.of(node) instanceof Storage.Words) {
      levels.add(asWords(node));
    } else if (graph.isOutput(node) || conversions.size() < graph.users(node).size()) {
      floats = OptionalInt.of(allocateResult(node));
    } else {
      memory.omit(node);
    }
    return layer(node, new Destination(LayerNodes.floatStepsOf(node), residual, floats, levels));
  }

  private int allocateResult(Node node) {
    // Adding in place saves a third of the traffic, but a ragged row's last vector would add twice.
    boolean inWholeVectors = AxisSplit.of(node.type().shape(), 1).inner() % Machine.LANES == 0;
    return LayerNodes.hasResidual(node) && inWholeVectors
        ? memory.overwriteOrAllocate(node, node.operands().getLast())
        : memory.allocateFloats(node);
  }

  private Destination.AsWords asWords(Node node) {
    return new Destination.AsWords(memory.allocateFloats(node), (Storage.Words) storages.of(node));
  }

  /** For a Quantize or a max pool that is stored as words. None if a layer has written them. */
  List<Task> words(Node node) {
    if (node.operand(0) instanceof Node source && storages.conversionsBy(source).contains(node)) {
      return List.of();
    }
    int input = memory.start(node.operand(0));
    Destination.AsWords output = asWords(node);
    KernelSet kernels = setting.kernels();
    if (node.op() instanceof Op.Pool) {
      Step step = MaxPoolStep.ofWords(node, output.storage(), input, output.start(), kernels);
      return List.of(new Task(node.name(), "pool", step));
    }
    Step step = new QuantizeStep(node.type().shape(), input, output, kernels);
    return List.of(new Task(node.name(), "quantize", step));
  }

  List<Task> transposed(Node node, Op.ConvTranspose op) {
    Node products = ScatterStep.products(node, op);
    int output = memory.allocateFloats(node);
    Region between = memory.borrow(Math.toIntExact(products.type().size()));
    List<Task> tasks = new ArrayList<>(layer(products, Destination.plain(between.start())));
    tasks.add(new Task(node.name(), "scatter", new ScatterStep(node, op, between.start(), output)));
    memory.giveBack(between);
    return tasks;
  }

  private List<Task> layer(Node node, Destination destination) {
    Value x = node.operand(0);
    Op.Layer op = LayerNodes.layerOf(node).orElseThrow();
    if (Depthwise.suits(node, op)) {
      Step step = new Depthwise(node, op, memory.start(x), destination, setting.kernels());
      return List.of(
          task(node, step, op instanceof Op.Conv ? Arithmetic.PRODUCT : Arithmetic.MAX_SUM));
    }
    Layer layer = new Layer(node, op, storages.of(x), !signs.isNonNegative(x));
    if (layer.inputShift() == 0) {
      Step step = layer.step(memory.start(x), destination, setting);
      return List.of(task(node, step, layer.arithmetic()));
    }
    Region shifted = memory.borrow((int) x.type().size());
    Step shift =
        new MapStep(
            setting.kernels().formula(Formula.AFFINE),
            memory.start(x),
            memory.start(x),
            shifted.start(),
            shifted.size(),
            1,
            layer.inputShift(),
            Op.Clamp.NONE.min(),
            Op.Clamp.NONE.max());
    Task task = task(node, layer.step(shifted.start(), destination, setting), layer.arithmetic());
    memory.giveBack(shifted);
    return List.of(new Task(node.name(), "shift", shift), task);
  }

  private static Task task(Node node, Step step, Arithmetic arithmetic) {
    String kind =
        switch (LayerNodes.layerOf(node).orElseThrow()) {
          case Op.Conv _ -> "conv";
          case Op.AdderConv _ -> "adder";
          case Op.IntegerAdderConv _ -> "adder-int";
        };
    return new Task(node.name(), kind, step, Optional.of(arithmetic), OperationCount.pairs(node));
  }
}
