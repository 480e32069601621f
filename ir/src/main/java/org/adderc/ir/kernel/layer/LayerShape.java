package org.adderc.ir.kernel.layer;

import java.util.Optional;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;

/**
 * A layer over at most two axes, seen as one matrix product for each group: its filters are the
 * rows, the output positions of the whole batch are the columns, and a filter's weights the depth.
 */
record LayerShape(Op.Fused op, int batch, int channels, int filters, Plane plane) {
  static Optional<LayerShape> of(Node node) {
    Optional<Op.Fused> fused =
        switch (node.op()) {
          case Op.Fused op -> Optional.of(op);
          case Op.Layer layer -> Optional.of(new Op.Fused(layer, false, Op.Clamp.NONE));
          default -> Optional.empty();
        };
    return fused.filter(op -> op.layer().window().rank() <= 2).map(op -> of(op, node));
  }

  private static LayerShape of(Op.Fused op, Node node) {
    int[] in = node.operand(0).type().shape();
    Plane plane = Plane.of(op.layer().window(), node);
    return new LayerShape(op, in[0], in[1], node.type().dimension(1), plane);
  }

  Extent vertical() {
    return plane.vertical();
  }

  Extent horizontal() {
    return plane.horizontal();
  }

  int groups() {
    return op.layer().group();
  }

  int terms() {
    return op.layer().terms();
  }

  int groupChannels() {
    return channels / groups();
  }

  int groupFilters() {
    return filters / groups();
  }

  int taps() {
    return op.layer().window().taps();
  }

  int depth() {
    return groupChannels() * taps();
  }

  int columns() {
    return batch * plane.outputs();
  }

  /** "1x64x56x56 to 1x64x56x56, 3x3 window". */
  String text() {
    return "%sx%sx%sx%s to %sx%sx%sx%s, %sx%s window%s"
        .formatted(
            batch,
            channels,
            vertical().input(),
            horizontal().input(),
            batch,
            filters,
            vertical().output(),
            horizontal().output(),
            vertical().axis().kernel(),
            horizontal().axis().kernel(),
            terms() == 1 ? "" : ", " + terms() + " terms");
  }
}
