package org.adderc.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adderc.data.ClassNames;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.Dim;

/** What adderc stores in a model's {@code metadata_props}, so that later commands need no flags. */
public final class ModelProperties {
  private ModelProperties() {}

  /** The stored preprocessing, or the default. */
  public static Preprocessing preprocessing(Graph graph) {
    return Preprocessing.fromProperties(graph.metadata().properties());
  }

  /** The stored class names, or none. */
  public static List<String> classNames(Graph graph) {
    return ClassNames.fromProperties(graph.metadata().properties());
  }

  /**
   * Stores the preprocessing and the format version. The data's class names are stored only if the
   * model has none yet, and has as many classes: a few folders of sample images name no outputs.
   */
  public static Graph stamp(Graph graph, Preprocessing preprocessing, List<String> namesInData) {
    Graph stamped = with(graph, preprocessing.storedIn(graph.metadata().properties()));
    boolean suitable = classNames(graph).isEmpty() && mayHaveClasses(graph, namesInData.size());
    return suitable ? withClassNames(stamped, namesInData) : stamped;
  }

  private static boolean mayHaveClasses(Graph graph, int count) {
    List<Dim> dims = graph.outputs().getFirst().value().type().dims();
    return dims.stream()
        .skip(dims.size() > 1 ? 1 : 0)
        .anyMatch(dim -> !(dim instanceof Dim.Fixed) || dim.equals(Dim.of(count)));
  }

  /** Stores class names. With none, any stored ones stay. */
  public static Graph withClassNames(Graph graph, List<String> classNames) {
    Map<String, String> properties = new LinkedHashMap<>(graph.metadata().properties());
    properties.putAll(ClassNames.toProperties(classNames));
    return with(graph, properties);
  }

  private static Graph with(Graph graph, Map<String, String> properties) {
    return graph.withMetadata(graph.metadata().withProperties(properties));
  }
}
