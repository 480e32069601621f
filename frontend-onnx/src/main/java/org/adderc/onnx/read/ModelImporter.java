package org.adderc.onnx.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adderc.core.ElementType;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Limits;
import org.adderc.onnx.file.TensorDecoder;
import org.adderc.onnx.lower.Call;
import org.adderc.onnx.lower.Emitter;
import org.adderc.onnx.lower.Operators;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.EntryProto;
import org.adderc.onnx.proto.FunctionProto;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.TensorProto;

/** Builds the IR graph of a parsed model, with its functions and constant branches inlined. */
public final class ModelImporter {
  private final Functions functions;
  private final Opsets modelOpsets;
  private final Emitter emitter;
  private long steps;

  private ModelImporter(ModelProto model, TensorDecoder decoder) {
    functions = new Functions(model.getFunctionsList());
    modelOpsets = Opsets.of(model.getOpsetImportList());
    emitter = new Emitter(decoder);
  }

  public static Graph toGraph(ModelProto model, TensorDecoder decoder) {
    return new ModelImporter(model, decoder).importGraph(model.getGraph(), metadata(model));
  }

  private Graph importGraph(GraphProto graph, Metadata metadata) {
    Survey.check(graph, functions, modelOpsets);
    Scope scope = Scope.top(modelOpsets);
    defineInitializers(graph, scope);
    List<Input> inputs = Signature.inputs(graph, scope);
    inputs.forEach(input -> scope.define(input.name(), input));
    importNodes(graph.getNodeList(), scope);
    Graph imported = new Graph(inputs, Signature.outputs(graph, scope, emitter), metadata);
    Verifier.verify(imported);
    return imported;
  }

  private static Metadata metadata(ModelProto model) {
    Map<String, String> properties = new LinkedHashMap<>();
    for (EntryProto entry : model.getMetadataPropsList()) {
      properties.put(entry.getKey(), entry.getValue());
    }
    GraphProto graph = model.getGraph();
    return new Metadata(graph.getName(), graph.getDocString(), model.getDocString(), properties);
  }

  private void defineInitializers(GraphProto graph, Scope scope) {
    if (graph.getSparseInitializerCount() > 0) {
      throw new UnsupportedModelException("sparse initializers are unsupported; save them dense");
    }
    for (TensorProto tensor : graph.getInitializerList()) {
      scope.define(tensor.getName(), new Constant(tensor.getName(), emitter.decode(tensor)));
    }
  }

  private void importNodes(List<NodeProto> nodes, Scope scope) {
    // The survey counts a graph that is passed to a function once, however often it is used.
    steps += nodes.size();
    Limits.checkNodeCount("with its functions expanded, the graph", steps);
    String[] names = claimNames(nodes, scope);
    for (int index : NodeOrder.of(nodes)) {
      NodeProto node = nodes.get(index);
      List<Value> results = importNode(node, names[index], scope);
      for (int output = 0; output < node.getOutputCount(); output++) {
        if (output < results.size()) {
          scope.define(node.getOutput(output), results.get(output));
        } else {
          scope.withhold(
              node.getOutput(output),
              "%s node '%s': its output number %d is unsupported"
                  .formatted(node.getOpType(), names[index], output + 1));
        }
      }
    }
  }

  /** Nodes that the model names choose first, so that no made-up name displaces theirs. */
  private String[] claimNames(List<NodeProto> nodes, Scope scope) {
    String[] names = new String[nodes.size()];
    for (boolean unnamed : new boolean[] {false, true}) {
      for (int index = 0; index < names.length; index++) {
        if (nodes.get(index).getName().isEmpty() == unnamed) {
          names[index] = emitter.claim(scope.nameFor(nodes.get(index)));
        }
      }
    }
    return names;
  }

  private List<Value> importNode(NodeProto node, String name, Scope scope) {
    List<Optional<Value>> inputs = new ArrayList<>();
    for (String input : node.getInputList()) {
      inputs.add(scope.find(input));
    }
    Map<String, AttributeProto> attributes = scope.attributesOf(node);
    Optional<FunctionProto> function = functions.calledBy(node);
    if (function.isPresent()) {
      return inline(function.get(), name, inputs, attributes, scope);
    }
    Call call = new Call(emitter, node, name, scope.opsets().versionFor(node), inputs, attributes);
    String operator = Functions.operatorOf(node);
    if (operator.equals(Survey.IF)) {
      return inline(takenBranch(call), scope.branch());
    }
    // A graph that came as a function's default attribute was not surveyed.
    return call.lower(
        Operators.find(operator).orElseThrow(() -> call.unsupported("this operator")));
  }

  private List<Value> inline(
      FunctionProto function,
      String name,
      List<Optional<Value>> inputs,
      Map<String, AttributeProto> attributes,
      Scope caller) {
    for (AttributeProto fallback : function.getAttributeDefaultList()) {
      attributes.putIfAbsent(fallback.getName(), fallback);
    }
    Scope body = caller.call(name, modelOpsets.with(function.getOpsetImportList()), attributes);
    for (int index = 0; index < function.getInputCount(); index++) {
      if (index < inputs.size() && inputs.get(index).isPresent()) {
        body.define(function.getInput(index), inputs.get(index).get());
      } else {
        body.omit(function.getInput(index));
      }
    }
    importNodes(function.getNodeList(), body);
    return function.getOutputList().stream().map(body::require).toList();
  }

  private List<Value> inline(GraphProto branch, Scope scope) {
    defineInitializers(branch, scope);
    importNodes(branch.getNodeList(), scope);
    return branch.getOutputList().stream().map(output -> scope.require(output.getName())).toList();
  }

  /** PyTorch exports a test of a shape as an If, whose condition is known now. */
  private static GraphProto takenBranch(Call call) {
    if (!(call.input(0) instanceof Constant condition)) {
      throw call.unsupported("control flow that depends on the input");
    }
    if (condition.type().element() != ElementType.BOOL || condition.tensor().size() != 1) {
      throw call.invalid("its condition must be one bool, not " + condition.type());
    }
    return call.attributes()
        .graph(condition.tensor().bytes()[0] != 0 ? "then_branch" : "else_branch");
  }
}
