package org.adderc.cpu.plan;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adderc.core.ElementType;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.layer.Depthwise;
import org.adderc.cpu.layer.Epilogue;
import org.adderc.cpu.layer.Layer;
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
 * no epilogue can do it. Rounding keeps order, so a conversion moves up through max pools and
 * concats if that brings it to layers, and the values between stay narrow.
 */
final class AssignStorage implements Graph.Rule {
  /** Bounds the stack. Real networks nest a pool and a concat or two. */
  private static final int MOST_NODES_PASSED = 16;

  private final Graph graph;
  private final Map<Value, Storage.Words> words = new HashMap<>();
  private final Storages soFar;

  /** The rewritten nodes that have one reader. */
  private final Set<Value> readOnce = new HashSet<>();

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
    int count = (int) steps.stream().takeWhile(Epilogue::supports).count();
    return count == steps.size() ? node : Unfuse.keeping(node, count);
  }

  @Override
  public Value apply(Node original, Node node) {
    List<Finish> steps = LayerNodes.stepsOf(node);
    if (!steps.isEmpty() && steps.getLast() instanceof Finish.Quantize step) {
      return quantizingLayer(original, node, step);
    }
    graph.soleUser(original).ifPresent(_ -> readOnce.add(node));
    return node.op() instanceof Op.Quantize ? conversion(original, node) : node;
  }

  private Node quantizingLayer(Node original, Node layer, Finish.Quantize step) {
    List<Finish> before = LayerNodes.floatStepsOf(layer);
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
    if (readOnce.contains(x)
        && x instanceof Node node
        && node.op() instanceof Op.Clamp clamp
        && keepsZero(clamp)) {
      levels = levels.after(clamp);
      x = node.operand(0);
    }
    Storage.Words storage = wordsFor(original, levels).orElse(null);
    if (storage == null) {
      return quantize;
    }
    return reachesLayers(x, storage, 0) ? narrowed(x, quantize, storage) : of(x, quantize, storage);
  }

  /** A conversion fills words with the level of 0, which must be the zero point. */
  private static boolean keepsZero(Op.Clamp clamp) {
    return clamp.min() <= 0 && clamp.max() >= 0;
  }

  private boolean reachesLayers(Value value, Storage.Words storage, int passed) {
    return value instanceof Node node
        && (soFar.canWrite(node, storage)
            || (passed < MOST_NODES_PASSED
                && passesWords(node, storage)
                && node.operands().stream().allMatch(x -> reachesLayers(x, storage, passed + 1))));
  }

  private boolean passesWords(Node node, Storage.Words storage) {
    return readOnce.contains(node)
        && switch (node.op()) {
          case Op.Pool pool -> pool.kind() == Op.Pool.Kind.MAX && storage.channelsPerWord() > 1;
          case Op.Concat(int axis) -> axis == 1 && storage.groups() == 1;
          default -> false;
        };
  }

  private Node narrowed(Value value, Node quantize, Storage.Words storage) {
    if (value instanceof Node node && passesWords(node, storage)) {
      List<Node> parts = node.operands().stream().map(x -> narrowed(x, quantize, storage)).toList();
      return stored(node.withOperands(parts), storage);
    }
    return of(value, quantize, storage);
  }

  /** The conversion of a value, on the grid of a Quantize. */
  private Node of(Value x, Node quantize, Storage.Words storage) {
    return stored(
        quantize.with(quantize.op(), x, quantize.operand(1), quantize.operand(2)), storage);
  }

  private Node stored(Node node, Storage.Words storage) {
    words.put(node, storage);
    return node;
  }

  /** The narrowest words in which all readers of some levels can take them, if there are any. */
  private Optional<Storage.Words> wordsFor(Node value, Levels levels) {
    List<Node> readers = graph.users(value);
    if (graph.isOutput(value) || !readers.stream().allMatch(reader -> takes(reader, levels))) {
      return Optional.empty();
    }
    int top =
        Math.max(levels.top(), readers.stream().mapToInt(AssignStorage::topWeight).max().orElse(0));
    List<Storage.Words> wanted =
        readers.stream().map(reader -> wordsFor(reader, levels, top)).distinct().toList();
    boolean fits = readers.stream().allMatch(node -> Layer.fitsIntegers(node, layerOf(node), top));
    return fits && wanted.size() == 1 ? Optional.of(wanted.getFirst()) : Optional.empty();
  }

  private static Storage.Words wordsFor(Node reader, Levels levels, int top) {
    Op.Layer layer = layerOf(reader);
    int perWord = Depthwise.suits(reader, layer) ? 1 : Arithmetic.forLevels(top).pairsPerWord();
    return new Storage.Words(levels, layer.group(), perWord, top);
  }

  /** An upper bound, which has every bit that any weight has. */
  private static int topWeight(Node layer) {
    int bits = 0;
    for (byte weight : layer.constant(1).bytes()) {
      bits |= weight;
    }
    return bits & 0xFF;
  }

  private static boolean takes(Node reader, Levels levels) {
    return LayerNodes.hasConstantParameters(reader)
        && layerOf(reader) instanceof Op.IntegerAdderConv layer
        && layer.zeroPoint() == levels.zeroPoint();
  }

  private static Op.Layer layerOf(Node layer) {
    return LayerNodes.layerOf(layer).orElseThrow();
  }
}
