package org.adderc.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adderc.data.ClassNames;
import org.adderc.data.Preprocessing;
import org.adderc.ir.graph.Graph;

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

  /** Stores the preprocessing and the format version. */
  public static Graph withPreprocessing(Graph graph, Preprocessing preprocessing) {
    return with(graph, preprocessing.storedIn(graph.metadata().properties()));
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
