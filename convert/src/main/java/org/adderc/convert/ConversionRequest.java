package org.adderc.convert;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.adderc.data.DataSource;
import org.adderc.engine.PreprocessingChoice;

/**
 * What to convert, and how.
 *
 * @param source the file that the model came from, for messages
 * @param data empty for synthetic calibration
 * @param samples empty to let the size of the model decide
 * @param keep layers to leave exactly as they are
 * @param terms of each converted layer
 * @param maxDrop the percentage points of accuracy that may be lost; empty for no limit
 * @param bits the width to quantize to; empty to stay in float
 * @param shape the first input's, or empty
 * @param classNames empty to keep the model's, or else take the data's
 */
public record ConversionRequest(
    Path source,
    Optional<Supplier<DataSource>> data,
    PreprocessingChoice preprocessing,
    List<Integer> shape,
    List<String> classNames,
    OptionalInt samples,
    List<String> keep,
    boolean allLayers,
    TermChoice terms,
    OptionalDouble maxDrop,
    OptionalInt bits,
    long seed,
    int threads) {
  public ConversionRequest {
    shape = List.copyOf(shape);
    classNames = List.copyOf(classNames);
    keep = List.copyOf(keep);
  }

  public ConversionRequest withData(DataSource other) {
    return new ConversionRequest(
        source,
        Optional.of(() -> other),
        preprocessing,
        shape,
        classNames,
        samples,
        keep,
        allLayers,
        terms,
        maxDrop,
        bits,
        seed,
        threads);
  }

  /**
   * Whether there is a choice to make between fits, which takes samples that they have not seen.
   */
  boolean holdsSamplesOut() {
    return maxDrop.isPresent() || terms.stated().isEmpty();
  }

  /** How many training samples a conversion can put to use, at most. */
  public int samplesOfUse() {
    int heldOut = holdsSamplesOut() ? SampleSplit.mostHeldOut(this) : 0;
    return Math.clamp(
        (long) samples.orElse(Budget.DEFAULT_SAMPLES) + heldOut, 1, Integer.MAX_VALUE);
  }
}
