package org.adderc.ir.graph;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.adderc.core.InvalidModelException;

/**
 * What a model says about itself, carried unchanged from the file read to the file written.
 *
 * @param origin what errors call the model, such as its file's path. It is never written.
 */
public record Metadata(
    String graphName,
    String graphDoc,
    String modelDoc,
    Map<String, String> properties,
    String origin) {
  public static final Metadata EMPTY = new Metadata("graph", "", "", Map.of());

  public Metadata {
    properties = Collections.unmodifiableMap(new LinkedHashMap<>(properties));
  }

  public Metadata(
      String graphName, String graphDoc, String modelDoc, Map<String, String> properties) {
    this(graphName, graphDoc, modelDoc, properties, "");
  }

  public Metadata withProperties(Map<String, String> newProperties) {
    return new Metadata(graphName, graphDoc, modelDoc, newProperties, origin);
  }

  public Metadata from(String newOrigin) {
    return new Metadata(graphName, graphDoc, modelDoc, properties, newOrigin);
  }

  /** A fault that was found after the model was read, with its origin put first. */
  public InvalidModelException naming(InvalidModelException fault) {
    return origin.isEmpty()
        ? fault
        : new InvalidModelException(origin + ": " + fault.getMessage(), fault);
  }
}
