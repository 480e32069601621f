package org.adderc.passes.edit;

import java.util.ArrayList;
import java.util.List;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** Edits that are the same for every kind of layer. */
public final class Layers {
  private Layers() {}

  /** The same layer with another window. */
  public static Op.Layer withWindow(Op.Layer layer, Window window) {
    return switch (layer) {
      case Op.Conv conv -> new Op.Conv(window, conv.group());
      case Op.AdderConv adder -> new Op.AdderConv(window, adder.group(), adder.terms());
      case Op.IntegerAdderConv adder ->
          new Op.IntegerAdderConv(window, adder.group(), adder.zeroPoint(), adder.terms());
    };
  }

  /** A node's operands with the first few replaced. */
  public static List<Value> replaceFirst(Node node, Value... first) {
    List<Value> operands = new ArrayList<>(List.of(first));
    operands.addAll(node.operands().subList(first.length, node.operands().size()));
    return operands;
  }
}
