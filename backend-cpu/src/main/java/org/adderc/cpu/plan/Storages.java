package org.adderc.cpu.plan;

import java.util.Map;
import org.adderc.core.ElementType;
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
    int groups = LayerNodes.layerOf(node).orElseThrow().group();
    return !LayerNodes.hasResidual(node)
        && storage.isFull(filters)
        && filters / groups % storage.channelsPerWord() == 0;
  }
}
