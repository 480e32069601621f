package org.adderc.passes.lift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.ShapeArithmetic;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.edit.Layers;
import org.adderc.passes.edit.Shapes;

/**
 * Gives a fully connected adder layer the window whose patches its rows are.
 *
 * <p>No spelling of "unfold" is matched. The nodes that make the rows are run on a tensor of
 * indices, and the window is read off where each element came from.
 */
public final class FoldPatches implements Graph.Rule {
  /** A dynamic batch is traced at these sizes, which must show one and the same window. */
  private static final List<Integer> PROBE_BATCHES = List.of(2, 3);

  private final Map<Value, Integer> positions = new HashMap<>();
  private final Map<Value, Value> rewritten = new HashMap<>();

  private FoldPatches(Graph graph) {
    graph.inputs().forEach(input -> positions.put(input, positions.size()));
    graph.nodes().forEach(node -> positions.put(node, positions.size()));
  }

  public static Graph apply(Graph graph) {
    return graph.rewrite(new FoldPatches(graph));
  }

  @Override
  public Value apply(Node original, Node node) {
    Value result = withWindow(original, node).orElse(node);
    rewritten.put(original, result);
    return result;
  }

  private Optional<Node> withWindow(Node original, Node layer) {
    if (!(layer.op() instanceof Op.AdderConv adder)
        || adder.window().rank() > 0
        || adder.terms() > 1
        || !layer.isConstantFrom(1)) {
      return Optional.empty();
    }
    Comparator<Value> order = Comparator.comparing(value -> positions.getOrDefault(value, -1));
    for (Rearrangement rows : Rearrangement.endingIn(original.operand(0), order)) {
      Value x = rewritten.getOrDefault(rows.source(), rows.source());
      Optional<Node> windowed =
          unfolding(rows)
              .filter(unfolding -> keepsGroupsApart(unfolding, x, adder.group()))
              .map(unfolding -> windowed(layer, x, unfolding, adder.group()))
              .filter(result -> ShapeArithmetic.haveSameShape(result, layer));
      if (windowed.isPresent()) {
        return windowed;
      }
    }
    return Optional.empty();
  }

  private static Optional<Unfolding> unfolding(Rearrangement rows) {
    TensorType x = rows.source().type();
    if (x.rank() < 3 || x.rank() > 4 || !Shapes.isFixedFrom(x, 1) || onlyFlattens(rows)) {
      return Optional.empty();
    }
    Set<Optional<Unfolding>> found = new HashSet<>();
    for (int batch : x.isFixed(0) ? List.of(x.dimension(0)) : PROBE_BATCHES) {
      int[] shape = x.withDim(0, Dim.of(batch)).shape();
      found.add(rows.trace(shape).flatMap(traced -> Unfolding.of(traced, shape)));
    }
    return found.size() == 1 ? found.iterator().next() : Optional.empty();
  }

  /** A layer that reads each sample whole is fully connected, and stays so. */
  private static boolean onlyFlattens(Rearrangement rows) {
    return Shapes.same(
            rows.source().type().dims().getFirst(), rows.nodes().getLast().type().dims().getFirst())
        && rows.nodes().stream()
            .allMatch(node -> node.op() instanceof Op.View || node.op() instanceof Op.Transpose);
  }

  private static boolean keepsGroupsApart(Unfolding unfolding, Value x, int groups) {
    List<Integer> columns = unfolding.columns();
    int patch = columns.size() / groups;
    return x.type().dimension(1) % groups == 0
        && IntStream.range(0, columns.size()).allMatch(i -> columns.get(i) / patch == i / patch);
  }

  /** The layer over x, with its result laid out as the rows were. */
  private static Node windowed(Node layer, Value x, Unfolding unfolding, int groups) {
    Op adder = new Op.AdderConv(unfolding.window(), groups);
    Node windowed =
        layer.with(adder, Layers.replaceFirst(layer, x, filters(layer, unfolding, groups)));
    List<Integer> order = new ArrayList<>(unfolding.rowOrder());
    order.add(1);
    Node channelsLast = Node.of(layer.name() + "/positions", new Op.Transpose(order), windowed);
    return Node.of(layer.name() + "/matrix", new Op.Flatten(order.size() - 1), channelsLast);
  }

  private static Constant filters(Node layer, Unfolding unfolding, int groups) {
    Tensor matrix = layer.constant(1);
    int filters = matrix.dimension(0);
    int patch = matrix.dimension(1);
    float[] weights = new float[matrix.size()];
    for (int filter = 0; filter < filters; filter++) {
      int firstColumn = filter / (filters / groups) * patch;
      for (int i = 0; i < patch; i++) {
        int place = unfolding.columns().get(firstColumn + i) - firstColumn;
        weights[filter * patch + place] = matrix.floats()[filter * patch + i];
      }
    }
    Window window = unfolding.window();
    IntStream kernel = window.axes().stream().mapToInt(Window.Axis::kernel);
    int[] shape = IntStream.concat(IntStream.of(filters, patch / window.taps()), kernel).toArray();
    return new Constant(layer.operand(1).name(), Tensor.of(weights, shape));
  }
}
