package org.adderc.onnx.write;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import org.adderc.core.InvalidModelException;
import org.adderc.onnx.file.ExternalData;
import org.adderc.onnx.file.ModelFile;

/** Names the file for a model's external data, so that it never replaces another model's. */
public final class DataFileName {
  private DataFileName() {}

  /** MODEL.data, or else MODEL.2.data and so on: the first that is free or that the model uses. */
  public static String beside(Path model) {
    Set<String> own = usedBy(model);
    for (int number = 1; ; number++) {
      String name = model.getFileName() + (number == 1 ? "" : "." + number) + ".data";
      Path file = model.resolveSibling(name);
      boolean replaceable = own.contains(name) && !Files.isSymbolicLink(file);
      if (replaceable || !Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        return name;
      }
    }
  }

  private static Set<String> usedBy(Path model) {
    try {
      return ModelFile.read(model, (proto, _) -> ExternalData.locations(proto));
    } catch (InvalidModelException _) {
      // There is no model to replace, so no data is its own.
      return Set.of();
    }
  }
}
