package org.adderc.onnx.write;

import java.util.List;
import java.util.Optional;
import org.adderc.ir.analysis.Verifier;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Metadata;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Output;
import org.adderc.ir.graph.Terms;
import org.adderc.ir.op.Op;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.format.Protos;
import org.adderc.onnx.proto.GraphProto;
import org.adderc.onnx.proto.ModelProto;

/** Builds the ONNX model of an IR graph. */
public final class ModelExporter {
  private ModelExporter() {}

  public static ExportedModel export(Graph source) {
    Verifier.verify(source);
    StoredValues stored = new StoredValues();
    Graph graph = Terms.split(source, stored);
    Versions versions = Versions.of(graph);
    GraphBuilder builder = new GraphBuilder(graph, stored);
    for (Node node : graph.nodes()) {
      new Raiser(new Spelling(builder, node), versions.opset()).raise();
    }
    Metadata metadata = graph.metadata();
    GraphProto.Builder proto =
        GraphProto.newBuilder()
            .setName(
                metadata.graphName().isEmpty() ? Metadata.EMPTY.graphName() : metadata.graphName())
            .setDocString(metadata.graphDoc());
    for (Input input : graph.inputs()) {
      proto.addInput(Protos.valueInfo(builder.nameOf(input), input.type()));
    }
    for (Output output : graph.outputs()) {
      String computed = builder.nameOf(output.value());
      if (!computed.equals(output.name())) {
        builder.addHelper(Protos.node("Identity", List.of(computed), output.name()));
      }
      proto.addOutput(Protos.valueInfo(output.name(), output.type()));
    }
    return new ExportedModel(
        header(graph, versions),
        proto.addAllNode(builder.nodes()).build(),
        builder.initializers(),
        Optional.empty());
  }

  private static ModelProto header(Graph graph, Versions versions) {
    ModelProto.Builder model =
        ModelProto.newBuilder()
            .setIrVersion(versions.irVersion())
            .setProducerName("adderc")
            .setDocString(graph.metadata().modelDoc())
            .addOpsetImport(Protos.opset(Domains.STANDARD, versions.opset()));
    graph
        .metadata()
        .properties()
        .forEach((key, value) -> model.addMetadataProps(Protos.entry(key, value)));
    if (graph.nodes().stream().anyMatch(node -> node.op() instanceof Op.AdderConv)) {
      model.addOpsetImport(Protos.opset(Domains.ADDERC, Domains.ADDERC_OPSET));
      model.addFunctions(AdderConvFunction.at(versions.opset()));
    }
    return model.build();
  }
}
