package org.adderc;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.convert.quantize.QuantizedModel;
import org.adderc.engine.Score;
import org.adderc.runtime.course.Brief;
import org.adderc.runtime.course.Draft;

/** What a quantization did, and how good its result is. Instances are immutable. */
public final class Quantization {
  private final Path output;
  private final int bits;
  private final List<Layer> layers;
  private final int samples;
  private final boolean synthetic;
  private final Optional<Score> scoreBefore;
  private final Optional<Score> scoreAfter;
  private final List<Conversion.OutputMatch> outputs;
  private final List<String> warnings;

  Quantization(Path output, Brief brief, Draft result, List<String> warnings) {
    this.output = output;
    this.bits = brief.request().bits().orElseThrow();
    this.layers = result.grids().stream().map(Layer::new).toList();
    this.samples = result.samples();
    this.synthetic = brief.calibration().source().isEmpty();
    this.scoreBefore = result.verdict().scoreBefore();
    this.scoreAfter = result.verdict().scoreAfter();
    this.outputs = result.verdict().outputs().stream().map(Conversion.OutputMatch::new).toList();
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the file that was written. */
  public Path output() {
    return output;
  }

  /** Returns the width of the adder layers' inputs and weights. */
  public int bits() {
    return bits;
  }

  /** Returns the layers that were quantized, in the order in which they run. */
  public List<Layer> layers() {
    return layers;
  }

  /** Returns the number of calibration samples. */
  public int samples() {
    return samples;
  }

  /** Returns whether the calibration samples were made up, for lack of data. */
  public boolean syntheticCalibration() {
    return synthetic;
  }

  /** Returns the float model's top-1 accuracy, as a fraction, if the data has labels for it. */
  public OptionalDouble accuracyBefore() {
    return scoreBefore.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the quantized model's top-1 accuracy on the same samples. */
  public OptionalDouble accuracyAfter() {
    return scoreAfter.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the number of samples behind the accuracies; 0 if there are none. */
  public int evaluatedSamples() {
    return scoreAfter.map(Score::samples).orElse(0);
  }

  /** Returns how close each output is to the float model's, on held-out samples. */
  public List<Conversion.OutputMatch> outputs() {
    return outputs;
  }

  /** Returns the warnings that the listener was given. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return "%s: %d layers at %d bits".formatted(output, layers.size(), bits);
  }

  /** One quantized layer. */
  public static final class Layer {
    private final QuantizedModel.Layer layer;

    private Layer(QuantizedModel.Layer layer) {
      this.layer = layer;
    }

    /** Returns the layer's name, which is the same in both models. */
    public String name() {
      return layer.name();
    }

    /** Returns the least value that its input keeps. */
    public float low() {
      return layer.grid().lowest();
    }

    /** Returns the greatest value that its input keeps. */
    public float high() {
      return layer.grid().highest();
    }

    /**
     * Returns how far its output is from the float model's on the calibration samples, as a share
     * of that output's standard deviation. It includes the errors of the layers before it.
     */
    public double relativeError() {
      return layer.relativeError();
    }

    @Override
    public String toString() {
      return name() + ": " + low() + " to " + high();
    }
  }
}
