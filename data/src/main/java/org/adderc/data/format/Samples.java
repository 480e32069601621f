package org.adderc.data.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.data.array.StoredArray;
import org.adderc.data.classes.ClassMatch;
import org.adderc.data.image.Image;

/** The samples of one split as they are stored, before any model is known. */
public sealed interface Samples {
  /** The name that errors give these samples. */
  String origin();

  /** Images of one size, packed in a file. */
  record Packed(String origin, int count, IntFunction<Image> images, Optional<int[]> labels)
      implements Samples {}

  /** Samples that were packed for the model at hand. */
  record Ready(String origin, int count, IntFunction<byte[]> packed, Optional<int[]> labels)
      implements Samples {}

  /** One image file per sample. */
  record ImageFiles(String origin, List<Path> files, Optional<int[]> labels) implements Samples {
    ImageFiles labelledBy(ClassMatch.Known match) {
      return new ImageFiles(
          origin, files, labels.map(all -> IntStream.of(all).map(match::outputOf).toArray()));
    }
  }

  /**
   * Arrays by name, with one row per sample. The model's inputs choose among them, and labels are
   * among the rest.
   */
  record Arrays(
      String origin, Map<String, Supplier<StoredArray>> arrays, Optional<TableLabels> table)
      implements Samples {
    Arrays withTable(TableLabels labels) {
      return new Arrays(origin, arrays, Optional.of(labels));
    }
  }

  /** Labels from a table, for arrays that have none of their own. */
  record TableLabels(String origin, Supplier<int[]> labels) {}
}
