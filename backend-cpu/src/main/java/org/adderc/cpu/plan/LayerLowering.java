package org.adderc.cpu.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.cpu.kernel.Formula;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.layer.Destination;
import org.adderc.cpu.layer.Layer;
import org.adderc.cpu.layer.PairingStep;
import org.adderc.cpu.layer.ScatterStep;
import org.adderc.cpu.operator.MapStep;
import org.adderc.cpu.plan.Place.Region;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.analysis.Signs;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.index.AxisSplit;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;

/** Makes the tasks of layers, and of the Quantize nodes that feed integer ones. */
record LayerLowering(Memory memory, Storages storages, Signs signs, Layer.Setting setting) {
  List<Task> layer(Node node) {
    if (storages.of(node) instanceof Storage.Words words) {
      return layer(node, new Destination.Pairs(memory.allocateFloats(node), words.levels()));
    }
    if (!LayerNodes.hasResidual(node)) {
      return layer(
          node,
          new Destination.Floats(memory.allocateFloats(node), OptionalInt.empty(), clampOf(node)));
    }
    // Adding in place saves a third of the traffic, but a ragged row's last vector would add twice.
    Value residual = node.operands().getLast();
    boolean inWholeVectors = AxisSplit.of(node.type().shape(), 1).inner() % Machine.LANES == 0;
    int output =
        inWholeVectors ? memory.overwriteOrAllocate(node, residual) : memory.allocateFloats(node);
    return layer(
        node,
        new Destination.Floats(output, OptionalInt.of(memory.start(residual)), clampOf(node)));
  }

  List<Task> conversion(Node quantize, Storage.Words words) {
    Destination.Pairs destination =
        new Destination.Pairs(memory.allocateFloats(quantize), words.levels());
    int input = memory.start(quantize.operand(0));
    Step step =
        new PairingStep(
            quantize.type().shape(), words.groups(), input, destination, setting.kernels());
    return List.of(new Task(quantize.name(), "quantize", step));
  }

  List<Task> transposed(Node node, Op.ConvTranspose op) {
    Node products = ScatterStep.products(node, op);
    int output = memory.allocateFloats(node);
    Region between = memory.borrow(Math.toIntExact(products.type().size()));
    List<Task> tasks =
        new ArrayList<>(
            layer(
                products,
                new Destination.Floats(between.start(), OptionalInt.empty(), Op.Clamp.NONE)));
    tasks.add(new Task(node.name(), "scatter", new ScatterStep(node, op, between.start(), output)));
    memory.giveBack(between);
    return tasks;
  }

  private List<Task> layer(Node node, Destination destination) {
    Value x = node.operand(0);
    Layer layer = new Layer(node, LayerNodes.layerOf(node).orElseThrow(), !signs.isNonNegative(x));
    if (layer.inputShift() == 0) {
      return List.of(task(node, layer, memory.start(x), destination));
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
    Task task = task(node, layer, shifted.start(), destination);
    memory.giveBack(shifted);
    return List.of(new Task(node.name(), "shift", shift), task);
  }

  private Task task(Node node, Layer layer, int input, Destination destination) {
    String kind =
        switch (LayerNodes.layerOf(node).orElseThrow()) {
          case Op.Conv _ -> "conv";
          case Op.AdderConv _ -> "adder";
          case Op.IntegerAdderConv _ -> "adder-int";
        };
    Step step = layer.step(input, destination, setting);
    return new Task(
        node.name(), kind, step, Optional.of(layer.arithmetic()), OperationCount.pairs(node));
  }

  private static Op.Clamp clampOf(Node node) {
    return Finish.lastClamp(LayerNodes.stepsOf(node));
  }
}
