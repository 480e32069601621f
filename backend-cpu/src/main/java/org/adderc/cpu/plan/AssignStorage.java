package org.adderc.cpu.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.cpu.step.Levels;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Unfuse;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Finish;
import org.adderc.ir.op.Op;

/**
 * Stores as words the levels that only integer layers read, and makes a conversion a node wherever
 * no epilogue can do it.
 */
final class AssignStorage implements Graph.Rule {
  private final Graph graph;
  private final Map<Value, Storage.Words> words = new HashMap<>();
  private final Storages soFar;

  private AssignStorage(Graph graph) {
    this.graph = graph;
    this.soFar = new Storages(graph, words);
  }

  static Storages apply(Graph graph) {
    Graph plain = graph.rewrite((_, node) -> withEpilogueSteps(node));
    AssignStorage pass = new AssignStorage(plain);
    return new Storages(plain.rewrite(pass), pass.words);
  }

  /** Spells as nodes the steps from the first one that no epilogue has. */
  private static Node withEpilogueSteps(Node node) {
    List<Finish> steps = LayerNodes.stepsOf(node);
    int count = Finish.countPlain(steps);
    boolean quantizes = count < steps.size() && steps.get(count) instanceof Finish.Quantize;
    return steps.isEmpty() || quantizes ? node : Unfuse.keeping(node, count);
  }

  @Override
  public Value apply(Node original, Node node) {
    List<Finish> steps = LayerNodes.stepsOf(node);
    if (!steps.isEmpty() && steps.getLast() instanceof Finish.Quantize step) {
      return quantizingLayer(original, node, step);
    }
    return node.op() instanceof Op.Quantize ? conversion(original, node) : node;
  }

  private Node quantizingLayer(Node original, Node layer, Finish.Quantize step) {
    List<Finish> before =
        LayerNodes.stepsOf(layer).subList(0, LayerNodes.stepsOf(layer).size() - 1);
    Optional<Storage.Words> storage =
        wordsFor(original, Levels.of(step).after(Finish.lastClamp(before)));
    if (storage.isPresent() && soFar.canWrite(layer, storage.get())) {
      return stored(layer, storage.get());
    }
    Node quantize = Unfuse.keeping(layer, before.size());
    Optional<Storage.Words> converted =
        keepsZero(Finish.lastClamp(before)) ? storage : wordsFor(original, Levels.of(step));
    return converted.map(levels -> stored(quantize, levels)).orElse(quantize);
  }

  private Node conversion(Node original, Node quantize) {
    Levels levels = Levels.of(quantize).orElse(null);
    if (levels == null || quantize.operand(0).type().element() != ElementType.FLOAT32) {
      return quantize;
    }
    Value x = quantize.operand(0);
    if (graph.soleUser(original.operand(0)).isPresent()
        && x instanceof Node node
        && node.op() instanceof Op.Clamp clamp
        && keepsZero(clamp)) {
      levels = levels.after(clamp);
      x = node.operand(0);
    }
    Node direct = quantize.with(quantize.op(), x, quantize.operand(1), quantize.operand(2));
    return wordsFor(original, levels).map(storage -> stored(direct, storage)).orElse(quantize);
  }

  /** A conversion fills words with the level of 0, which must be the zero point. */
  private static boolean keepsZero(Op.Clamp clamp) {
    return clamp.min() <= 0 && clamp.max() >= 0;
  }

  private Node stored(Node node, Storage.Words storage) {
    words.put(node, storage);
    return node;
  }

  /** The words in which all readers of some levels can take them, if there are such. */
  private Optional<Storage.Words> wordsFor(Node value, Levels levels) {
    List<Node> readers = graph.users(value);
    if (graph.isOutput(value) || !readers.stream().allMatch(reader -> takes(reader, levels))) {
      return Optional.empty();
    }
    int groups = groupsOf(readers.getFirst());
    return readers.stream().allMatch(reader -> groupsOf(reader) == groups)
        ? Optional.of(new Storage.Words(levels, groups, 2))
        : Optional.empty();
  }

  private static boolean takes(Node reader, Levels levels) {
    return LayerNodes.hasConstantParameters(reader)
        && LayerNodes.layerOf(reader).orElseThrow() instanceof Op.IntegerAdderConv layer
        && layer.zeroPoint() == levels.zeroPoint();
  }

  private static int groupsOf(Node layer) {
    return LayerNodes.layerOf(layer).orElseThrow().group();
  }
}
