package org.adderc.convert.walk;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.Grid;
import org.adderc.passes.quantize.QuantizeLayers;

/**
 * New parameters and grids for some layers. They go by name, so they suit the model itself, its
 * form at fixed shapes, and any part of that.
 */
public final class Edits {
  private record Edit(UnaryOperator<Node> parameters, Optional<Grid> grid) {}

  private final Map<String, Edit> byLayer = new HashMap<>();

  /** Notes what gives a node like this layer its new parameters, and the grid to put it on. */
  public void put(Node layer, UnaryOperator<Node> parameters, Optional<Grid> grid) {
    byLayer.put(layer.name(), new Edit(parameters, grid));
  }

  boolean changes(Node node) {
    return node.op() instanceof Op.Layer && byLayer.containsKey(node.name());
  }

  public Graph applyTo(Graph graph) {
    Map<Node, Grid> grids = new HashMap<>();
    Graph edited =
        graph.rewrite(
            (_, node) -> {
              if (!changes(node)) {
                return node;
              }
              Edit edit = Objects.requireNonNull(byLayer.get(node.name()));
              Node layer = edit.parameters().apply(node);
              edit.grid().ifPresent(grid -> grids.put(layer, grid));
              return layer;
            });
    return QuantizeLayers.apply(edited, grids);
  }
}
