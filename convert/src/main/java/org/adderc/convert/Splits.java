package org.adderc.convert;

import java.util.List;
import java.util.Optional;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.data.SyntheticImages;
import org.adderc.engine.InputShapes;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;

/** The samples to learn from and those to judge by, at one size: from data, or else made up. */
record Splits(Dataset training, Dataset evaluation) {
  /** Synthetic samples are drawn on demand, so a large supply costs nothing. */
  private static final int SYNTHETIC_SUPPLY = 1 << 16;

  static Splits read(
      Graph graph,
      Optional<DataSource> source,
      Preprocessing preprocessing,
      List<Integer> shape,
      long seed,
      Monitor monitor) {
    List<InputSpec> specs = InputShapes.specs(graph, shape);
    if (source.isEmpty()) {
      Dataset samples = SyntheticImages.dataset(specs, preprocessing, SYNTHETIC_SUPPLY, seed);
      warnOfSynthetic(specs.getFirst().sizedBy(preprocessing), samples.inputs(), monitor);
      return new Splits(samples, samples);
    }
    source.get().notices().forEach(monitor::warn);
    Dataset training = source.get().training(specs, preprocessing);
    return new Splits(training, source.get().evaluation(training.inputs(), preprocessing));
  }

  private static void warnOfSynthetic(InputSpec asked, List<InputSpec> made, Monitor monitor) {
    String kinds =
        made.stream().anyMatch(InputSpec::isImage)
            ? "synthetic images. Real images"
            : "random noise. Real inputs";
    monitor.warn(
        "calibrating on %s are better, and need no labels: give a few hundred with ConvertOptions.data"
            .formatted(kinds));
    InputSpec first = made.getFirst();
    if (!first.equals(asked)) {
      monitor.warn(
          "the model leaves its image size open, so %dx%d is used; LoadOptions.shape gives another"
              .formatted(first.height(), first.width()));
    }
  }
}
