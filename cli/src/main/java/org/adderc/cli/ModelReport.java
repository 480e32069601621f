package org.adderc.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.adderc.console.output.Figures;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Table;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/**
 * What a model takes and gives, its layers, and what it says of itself.
 *
 * @param sized the graph with static shapes, from which operations are counted
 */
record ModelReport(Graph graph, Optional<Graph> sized) implements Report {
  private static final int LONGEST_PROPERTY = 80;

  @Override
  public void print(PrintWriter out) {
    Table signature = new Table().left("").left("").left("");
    graph.inputs().forEach(input -> signature.row("Input", input.name(), input.type().toString()));
    graph
        .outputs()
        .forEach(output -> signature.row("Output", output.name(), output.type().toString()));
    signature.print(out);
    if (!layers().isEmpty()) {
      out.println();
      printLayers(out);
    }
    out.println();
    printTotals(out);
    if (!properties().isEmpty()) {
      out.println();
      Table table = new Table().left("Property").left("Value");
      properties().forEach((key, value) -> table.row(key, shortened(value)));
      table.print(out);
    }
  }

  private void printLayers(PrintWriter out) {
    Table table =
        new Table()
            .left("Layer")
            .left("Kind")
            .right("Terms")
            .left("Weights")
            .left("Output")
            .right("Multiplications")
            .right("Additions");
    for (Node layer : layers()) {
      Optional<OperationCount> cost = cost(layer);
      table.row(
          layer.name(),
          kind(layer),
          layer.op() instanceof Op.AdderConv adder ? Figures.count(adder.terms()) : "",
          filterShape(layer),
          layer.type().shapeText(),
          figure(cost, OperationCount::multiplications),
          figure(cost, OperationCount::additions));
    }
    table.print(out);
  }

  private void printTotals(PrintWriter out) {
    Optional<OperationCount> cost = sized.map(OperationCount::of);
    Table table = new Table().left("").right("");
    table.row("Layers", Figures.count(layers().size()));
    table.row("Adder layers", Figures.count(adderLayers()));
    meanTerms().ifPresent(terms -> table.row("Terms, mean by work", Figures.fixed(terms, 2)));
    table.row("Weights", Figures.count(weights()));
    table.row("Multiplications per sample", figure(cost, OperationCount::multiplications));
    table.row("Additions per sample", figure(cost, OperationCount::additions));
    table.print(out);
  }

  @Override
  public JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.add("inputs", Json.array(graph.inputs(), input -> tensorJson(input.name(), input.type())));
    json.add(
        "outputs", Json.array(graph.outputs(), output -> tensorJson(output.name(), output.type())));
    json.add("layers", Json.array(layers(), this::layerJson));
    json.addProperty("adder_layers", adderLayers());
    meanTerms().ifPresent(terms -> json.addProperty("terms", terms));
    json.addProperty("weights", weights());
    sized.map(OperationCount::of).ifPresent(cost -> addCost(json, cost));
    JsonObject properties = new JsonObject();
    properties().forEach(properties::addProperty);
    json.add("properties", properties);
    return json;
  }

  private JsonObject layerJson(Node layer) {
    JsonObject json = new JsonObject();
    json.addProperty("name", layer.name());
    json.addProperty("kind", kind(layer));
    if (layer.op() instanceof Op.AdderConv adder) {
      json.addProperty("terms", adder.terms());
    }
    json.addProperty("weights", filterShape(layer));
    cost(layer).ifPresent(cost -> addCost(json, cost));
    return json;
  }

  private static JsonObject tensorJson(String name, TensorType type) {
    JsonObject json = new JsonObject();
    json.addProperty("name", name);
    json.addProperty("type", type.element().toString());
    json.add("shape", Json.array(type.dims(), ModelReport::dimensionJson));
    return json;
  }

  private static JsonElement dimensionJson(Dim dim) {
    return dim instanceof Dim.Fixed(int size)
        ? new JsonPrimitive(size)
        : new JsonPrimitive(dim.toString());
  }

  private static void addCost(JsonObject json, OperationCount cost) {
    json.addProperty("multiplications", cost.multiplications());
    json.addProperty("additions", cost.additions());
  }

  private List<Node> layers() {
    return sized.orElse(graph).nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer || node.op() instanceof Op.ConvTranspose)
        .toList();
  }

  private long adderLayers() {
    return layers().stream().filter(layer -> layer.op() instanceof Op.AdderConv).count();
  }

  private Optional<Double> meanTerms() {
    return sized.filter(_ -> adderLayers() > 0).map(OperationCount::meanTerms);
  }

  /** The shape of one term's weights. */
  private static String filterShape(Node layer) {
    TensorType weights = layer.operand(1).type();
    return layer.op() instanceof Op.AdderConv
        ? weights.withDim(0, layer.type().dims().get(1)).shapeText()
        : weights.shapeText();
  }

  /** Weights that layers share are counted once. */
  private long weights() {
    return layers().stream()
        .map(layer -> layer.operand(1))
        .distinct()
        .filter(weights -> weights.type().isStatic())
        .mapToLong(weights -> weights.type().size())
        .sum();
  }

  private Optional<OperationCount> cost(Node layer) {
    return sized.map(staticGraph -> OperationCount.of(staticGraph, layer));
  }

  private Map<String, String> properties() {
    return graph.metadata().properties();
  }

  private static String kind(Node layer) {
    String kind =
        switch (layer.op()) {
          case Op.AdderConv _ -> "adder";
          case Op.ConvTranspose _ -> "transposed conv";
          default -> layer.type().rank() == 2 ? "dense" : "conv";
        };
    boolean quantized =
        layer.operand(1) instanceof Node weights && weights.op() instanceof Op.Dequantize;
    return quantized ? "quantized " + kind : kind;
  }

  private static String figure(Optional<OperationCount> cost, ToLongFunction<OperationCount> part) {
    return cost.map(known -> Figures.count(part.applyAsLong(known))).orElse("?");
  }

  private static String shortened(String value) {
    return value.length() <= LONGEST_PROPERTY
        ? value
        : value.substring(0, LONGEST_PROPERTY) + "...";
  }
}
