package org.adderc.runtime.course;

import java.util.List;
import java.util.Optional;
import org.adderc.data.Dataset;
import org.adderc.data.ImageSize;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.engine.ClassScores;
import org.adderc.engine.Labelling;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;

/**
 * Stores what shaped a model's input, and its classes' names, so that later work needs no options.
 */
final class Stamp {
  private final Brief brief;
  private final Dataset samples;
  private final Optional<ClassScores> scores;
  private final Monitor monitor;

  Stamp(Brief brief, Monitor monitor) {
    this.brief = brief;
    this.samples = brief.calibration().training();
    this.scores = ClassScores.of(brief.original(), samples);
    this.monitor = monitor;
  }

  Graph on(Graph model) {
    Preprocessing chosen = brief.calibration().preprocessing();
    Preprocessing sized = imageSize().map(chosen::withImageSize).orElse(chosen);
    return ModelProperties.withClassNames(
        ModelProperties.withPreprocessing(model, sized), newNames());
  }

  /**
   * A classifier's accuracy holds only at the size that its first image set. Any other model goes
   * on taking each image at its own size, unless a shape was given.
   */
  private Optional<ImageSize> imageSize() {
    InputSpec declared = InputSpec.of(brief.original().inputs()).getFirst();
    InputSpec fed = samples.inputs().getFirst();
    boolean wasOpen = declared.isOpenImage() && declared.layout() == fed.layout();
    boolean wasSet =
        !brief.request().shape().isEmpty() || (scores.isPresent() && samples.sizedBy().isPresent());
    return wasOpen && wasSet ? fed.imageSize() : Optional.empty();
  }

  /** The names that replace any in the model, or none. */
  private List<String> newNames() {
    Labelling labelling = brief.calibration().labelling();
    boolean learntTheDatas =
        labelling.isNew() || (labelling.match().isPresent() && !brief.keepsWeights());
    List<String> given = brief.request().classNames();
    if (!given.isEmpty() && (learntTheDatas || namesEachOutput(given))) {
      return given;
    }
    boolean hasNames = !ModelProperties.classNames(brief.original()).isEmpty();
    return hasNames && !learntTheDatas ? List.of() : labelling.outputNames();
  }

  /** Stored names place the classes of later data, so a list that is off by one would mislead. */
  private boolean namesEachOutput(List<String> names) {
    int classes = scores.map(ClassScores::classes).orElse(names.size());
    if (classes != names.size()) {
      monitor.warn(
          "LoadOptions.classNames names %d classes and the model has %d, so the names are not stored"
              .formatted(names.size(), classes));
    }
    return classes == names.size();
  }
}
