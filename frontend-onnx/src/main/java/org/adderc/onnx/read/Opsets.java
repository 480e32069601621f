package org.adderc.onnx.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.onnx.format.Domains;
import org.adderc.onnx.proto.NodeProto;
import org.adderc.onnx.proto.OpsetProto;

/** The version of each operator set that a model or a function uses. */
record Opsets(Map<String, Long> versions) {
  static Opsets of(List<OpsetProto> imports) {
    return new Opsets(Map.of()).with(imports);
  }

  /** These versions, overridden by a function's own. */
  Opsets with(List<OpsetProto> imports) {
    Map<String, Long> merged = new HashMap<>(versions);
    for (OpsetProto opset : imports) {
      String domain = Domains.canonical(opset.getDomain());
      // Only domains with importers matter, so the map stays small whatever a file lists.
      if (Domains.newest(domain).isPresent()) {
        merged.put(domain, opset.getVersion());
      }
    }
    return new Opsets(merged);
  }

  /** The version under which to read a node that has an importer. */
  int versionFor(NodeProto node) {
    String domain = Domains.canonical(node.getDomain());
    boolean standard = domain.equals(Domains.STANDARD);
    String label = standard ? "ONNX" : domain;
    long version = versions.getOrDefault(domain, 0L);
    if (version < 1) {
      throw new InvalidModelException(
          "the model declares no " + label + " opset: it is truncated or damaged; export it again");
    }
    int newest = Domains.newest(domain).orElseThrow();
    if (version > newest) {
      throw new UnsupportedModelException(
          "%s opset %d is newer than %d, the newest that this adderc knows; update adderc%s"
              .formatted(label, version, newest, standard ? " or export at an older opset" : ""));
    }
    return (int) version;
  }
}
