package org.adderc.cpu.plan;

import java.util.List;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.cpu.layer.Depthwise;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;

/**
 * A graph, and how each of its values is stored. A Quantize whose storage is words is the one
 * conversion from floats, and the levels of that storage stand for any clamp that came before it.
 *
 * @param words the values that are stored as words
 */
record Storages(Graph graph, Map<Value, Storage.Words> words) {
  Storage of(Value value) {
    Storage.Words levels = words.get(value);
    if (levels != null) {
      return levels;
    }
    boolean isFloat = value.type().element() == ElementType.FLOAT32;
    return isFloat ? new Storage.Floats() : new Storage.Typed();
  }

  /** Whether a node is a layer that runs on tiles. */
  boolean isTiled(Node node) {
    return LayerNodes.hasConstantParameters(node)
        && (!(LayerNodes.layerOf(node).orElseThrow() instanceof Op.IntegerAdderConv)
            || words.containsKey(node.operand(0)));
  }

  /** Whether a node is a layer whose epilogue can write its result as these words. */
  boolean canWrite(Node node, Storage.Words storage) {
    if (!isTiled(node)) {
      return false;
    }
    int filters = node.type().dimension(1);
    Op.Layer layer = LayerNodes.layerOf(node).orElseThrow();
    // An epilogue sees one group's filters at a time, or several channels of a depthwise layer.
    return storage.isFull(filters)
        && (Depthwise.suits(node, layer)
            || filters / layer.group() % storage.channelsPerWord() == 0);
  }

  /** The conversions of a node's result that its own epilogue writes. */
  List<Node> conversionsBy(Node node) {
    return graph.users(node).stream()
        .filter(user -> user.op() instanceof Op.Quantize)
        .filter(user -> of(user) instanceof Storage.Words storage && canWrite(node, storage))
        .toList();
  }

  /** The words of the arena that a value takes, if it lies there. */
  int size(Value value) {
    return of(value) instanceof Storage.Words storage
        ? storage.size(value.type().shape())
        : (int) value.type().size();
  }
}
