package org.adderc.passes.convert;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a simplified graph's layers become adder layers. New work goes by {@link #of},
 * and a run that resumes the first release's checkpoint by {@link #ofFirstRelease}.
 */
public final class LayerSelection {
  /** A convolution or fully connected layer, with the reason to keep it if there is one. */
  public record Choice(Node layer, Optional<KeepReason> reason) {
    public boolean converts() {
      return reason.isEmpty();
    }
  }

  private final Graph graph;
  private final Set<Node> decoders;
  private final Set<Node> gates;
  private final Set<Value> afterALayer;
  private final Set<Value> beforeALayer;

  private LayerSelection(Graph graph, Set<Node> decoders, Set<Node> gates) {
    Predicate<Node> isLearnt = node -> Flow.isLayer(node) && !decoders.contains(node);
    this.graph = graph;
    this.decoders = decoders;
    this.gates = gates;
    this.afterALayer = Flow.after(graph, isLearnt);
    this.beforeALayer = Flow.before(graph, isLearnt);
  }

  /**
   * One choice for each layer that multiplies, in the graph's order.
   *
   * @param keep the names of layers to keep
   * @param allLayers whether to convert first, last and depthwise layers and gates too
   * @throws IllegalArgumentException if a name to keep is no layer's
   */
  public static List<Choice> of(Graph graph, Collection<String> keep, boolean allLayers) {
    Set<Node> decoders =
        graph.nodes().stream().filter(Decoders::isFixed).collect(Collectors.toSet());
    return new LayerSelection(graph, decoders, Gates.of(graph)).choices(keep, allLayers);
  }

  /**
   * The same by the first release's rule, which knew neither {@linkplain KeepReason#GATE gates} nor
   * {@linkplain KeepReason#FIXED_DECODER decoders}. A checkpoint does not list its adder layers, so
   * a run that resumes from one of that release must choose them with this, and no other run may.
   */
  public static List<Choice> ofFirstRelease(
      Graph graph, Collection<String> keep, boolean allLayers) {
    return new LayerSelection(graph, Set.of(), Set.of()).choices(keep, allLayers);
  }

  private List<Choice> choices(Collection<String> keep, boolean allLayers) {
    List<Node> layers = graph.nodes().stream().filter(Flow::isLayer).toList();
    List<String> names = layers.stream().map(Node::name).toList();
    keep.forEach(name -> LayerNames.require(name, names));
    return layers.stream()
        .filter(layer -> !(layer.op() instanceof Op.AdderConv))
        .map(layer -> new Choice(layer, Optional.ofNullable(reasonToKeep(layer, keep, allLayers))))
        .toList();
  }

  private @Nullable KeepReason reasonToKeep(Node node, Collection<String> keep, boolean allLayers) {
    if (!(node.op() instanceof Op.Conv(Window window, int group))) {
      return KeepReason.TRANSPOSED;
    } else if (!node.isConstantFrom(1)) {
      return KeepReason.COMPUTED_WEIGHTS;
    } else if (keep.contains(node.name())) {
      return KeepReason.NAMED;
    } else if (decoders.contains(node)) {
      return KeepReason.FIXED_DECODER;
    } else if (window.rank() > 2) {
      return KeepReason.VOLUMETRIC;
    } else if (window.padding() != Window.Padding.EXPLICIT) {
      return KeepReason.DYNAMIC_PADDING;
    } else if (allLayers) {
      return null;
    } else if (!afterALayer.contains(node)) {
      return KeepReason.FIRST;
    } else if (!beforeALayer.contains(node)) {
      return KeepReason.LAST;
    } else if (gates.contains(node)) {
      return KeepReason.GATE;
    }
    return group > 1 && node.constant(1).dimension(1) == 1 ? KeepReason.DEPTHWISE : null;
  }
}
