package org.adderc.onnx.write;

import java.util.ArrayList;
import java.util.List;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Recurrence;
import org.adderc.ir.op.Recurrence.Gate;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.format.Spellings;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.NodeProto;

/** Spells all the results of a recurrent layer as one node. */
record RecurrentRaiser(Spelling out, Recurrence layer) {
  void raise() {
    List<Node> results = new ArrayList<>();
    for (Node node : out.graph().withSameOperands(out.node())) {
      boolean isNew = results.stream().noneMatch(known -> known.op().equals(node.op()));
      if (isNew && node.op() instanceof Op.Recurrent op && op.recurrence().equals(layer)) {
        results.add(node);
      }
    }
    if (!results.contains(out.node())) {
      // A second layer just like another has a node of its own.
      add(List.of(out.node()));
    } else if (results.getFirst().equals(out.node())) {
      add(results);
    }
  }

  private void add(List<Node> results) {
    List<String> inputs = new ArrayList<>(out.operands().subList(0, 3));
    for (Recurrence.Extra extra : layer.extras()) {
      put(inputs, Spellings.inputOf(extra), out.operand(layer.operand(extra).orElseThrow()));
    }
    List<String> outputs = new ArrayList<>();
    for (Node result : results) {
      int position =
          switch (((Op.Recurrent) result.op()).result()) {
            case SEQUENCE -> 0;
            case LAST_HIDDEN -> 1;
            case LAST_CELL -> 2;
          };
      put(outputs, position, out.graph().nameOf(result));
    }
    NodeProto.Builder proto = NodeProto.newBuilder().addAllInput(inputs).addAllOutput(outputs);
    switch (layer.cell()) {
      case RNN -> proto.setOpType("RNN");
      case GRU -> proto.setOpType("GRU");
      case GRU_LINEAR_BEFORE_RESET ->
          proto.setOpType("GRU").addAttribute(Protos.flag("linear_before_reset", true));
      case LSTM -> proto.setOpType("LSTM");
      case LSTM_COUPLED -> proto.setOpType("LSTM").addAttribute(Protos.flag("input_forget", true));
    }
    out.graph().addFor(out.node(), proto.addAllAttribute(attributes()).build());
  }

  private List<AttributeProto> attributes() {
    List<AttributeProto> attributes = new ArrayList<>();
    attributes.add(Protos.integer("hidden_size", out.node().operand(2).type().dimension(2)));
    attributes.add(Protos.choice("direction", layer.direction()));
    attributes.add(
        Protos.texts(
            "activations", layer.gates().stream().map(gate -> gate.kind().spelling()).toList()));
    List<Float> alphas =
        layer.gates().stream().filter(gate -> gate.kind().takesAlpha()).map(Gate::alpha).toList();
    List<Float> betas =
        layer.gates().stream().filter(gate -> gate.kind().takesBeta()).map(Gate::beta).toList();
    if (!alphas.isEmpty()) {
      attributes.add(Protos.reals("activation_alpha", alphas));
    }
    if (!betas.isEmpty()) {
      attributes.add(Protos.reals("activation_beta", betas));
    }
    if (Float.isFinite(layer.clip())) {
      attributes.add(Protos.real("clip", layer.clip()));
    }
    return attributes;
  }

  /** An empty name leaves a place out. */
  private static void put(List<String> names, int position, String name) {
    while (names.size() <= position) {
      names.add("");
    }
    names.set(position, name);
  }
}
