package org.adderc;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.adderc.convert.LayerOutcome;
import org.adderc.convert.Workload;
import org.adderc.engine.Score;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.passes.quantize.QuantizedLayer;
import org.adderc.runtime.course.Brief;
import org.adderc.runtime.course.Draft;

/** What a conversion did, and how good its result is. Instances are immutable. */
public final class Conversion {
  private final Path output;
  private final List<Layer> layers;
  private final double terms;
  private final OptionalInt bits;
  private final int samples;
  private final boolean synthetic;
  private final Operations before;
  private final Operations after;
  private final long weightBytesBefore;
  private final long weightBytesAfter;
  private final Optional<Score> scoreBefore;
  private final Optional<Score> scoreAfter;
  private final List<OutputMatch> outputs;
  private final List<String> warnings;

  Conversion(Path output, Brief brief, Draft result, List<String> warnings) {
    Workload cnn = new Workload(brief.original(), brief.calibration());
    Workload adderNet = new Workload(result.graph(), brief.calibration());
    this.output = output;
    this.layers = result.layers().stream().map(layer -> new Layer(layer, cnn, adderNet)).toList();
    this.terms = cnn.meanTerms(result.layers());
    this.bits =
        QuantizedLayer.allOf(result.graph()).stream().mapToInt(layer -> layer.grid().bits()).max();
    this.samples = result.samples();
    this.synthetic = brief.calibration().source().isEmpty();
    this.before = new Operations(cnn.operations());
    this.after = new Operations(adderNet.operations());
    this.weightBytesBefore = cnn.weightBytes();
    this.weightBytesAfter = adderNet.weightBytes();
    this.scoreBefore = result.verdict().scoreBefore();
    this.scoreAfter = result.verdict().scoreAfter();
    this.outputs = result.verdict().outputs().stream().map(OutputMatch::new).toList();
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the file that was written. */
  public Path output() {
    return output;
  }

  /** Returns the CNN's convolutions and fully connected layers, in the order in which they run. */
  public List<Layer> layers() {
    return layers;
  }

  /** Returns the number of layers that became adder layers. */
  public int layersConverted() {
    return (int) layers.stream().filter(Layer::converted).count();
  }

  /** Returns the number of layers that still multiply. */
  public int layersKept() {
    return layers.size() - layersConverted();
  }

  /** Returns the mean terms of the adder layers, weighted by their work; 0 if there are none. */
  public double terms() {
    return terms;
  }

  /** Returns the width to which the adder layers were quantized; empty if they are in float. */
  public OptionalInt bits() {
    return bits;
  }

  /** Returns the number of calibration samples. */
  public int samples() {
    return samples;
  }

  /** Returns whether the calibration samples were made up, for lack of data. */
  public boolean syntheticCalibration() {
    return synthetic;
  }

  /** Returns the CNN's arithmetic for one sample. */
  public Operations before() {
    return before;
  }

  /** Returns the AdderNet's arithmetic for one sample, with its kept layers and its scales. */
  public Operations after() {
    return after;
  }

  /** Returns the size of the CNN's weights, with float32 for half precision. */
  public long weightBytesBefore() {
    return weightBytesBefore;
  }

  /**
   * Returns the size of the AdderNet's weights. Each term has its own, and a quantized one is a
   * byte.
   */
  public long weightBytesAfter() {
    return weightBytesAfter;
  }

  /** Returns the CNN's top-1 accuracy, as a fraction, if the data has labels for it. */
  public OptionalDouble accuracyBefore() {
    return scoreBefore.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the AdderNet's top-1 accuracy on the same samples. */
  public OptionalDouble accuracyAfter() {
    return scoreAfter.stream().mapToDouble(Score::top1).findFirst();
  }

  /** Returns the number of samples behind the accuracies; 0 if there are none. */
  public int evaluatedSamples() {
    return scoreAfter.map(Score::samples).orElse(0);
  }

  /**
   * Returns how close each of the AdderNet's outputs is to the CNN's: on the test split, or else on
   * the samples that the fit would take last.
   */
  public List<OutputMatch> outputs() {
    return outputs;
  }

  /** Returns the warnings that the listener was given. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return "%s: %d of %d layers converted".formatted(output, layersConverted(), layers.size());
  }

  /** What became of one layer. */
  public static final class Layer {
    private final String name;
    private final String shape;
    private final Optional<String> reason;
    private final int terms;
    private final OptionalDouble fit;
    private final Operations before;
    private final Operations after;

    private Layer(LayerOutcome outcome, Workload cnn, Workload adderNet) {
      this.name = outcome.layer().name();
      this.shape =
          outcome.layer().operand(1).type().dims().stream()
              .map(String::valueOf)
              .collect(Collectors.joining("x"));
      this.reason = outcome.keptBecause();
      this.terms = outcome.terms();
      this.fit = outcome.explained();
      this.before = new Operations(cnn.operations(outcome.layer()));
      this.after = new Operations(adderNet.operations(outcome.layer()));
    }

    /** Returns the layer's name, which is the same in both models. */
    public String name() {
      return name;
    }

    /** Returns the shape of its weights, as in {@code 32x16x3x3}. */
    public String shape() {
      return shape;
    }

    /** Returns whether it is now an adder layer. */
    public boolean converted() {
      return reason.isEmpty();
    }

    /** Returns the number of its terms; 0 if it was kept. */
    public int terms() {
      return terms;
    }

    /** Returns why it was kept; empty if it was converted. */
    public Optional<String> reason() {
      return reason;
    }

    /** Returns whether it was kept, but got new weights to repair the errors before it. */
    public boolean refitted() {
      return !converted() && fit.isPresent();
    }

    /**
     * Returns the share of its target's variance that it explains on the calibration samples (R²,
     * at most 1); empty if it was left as it was.
     */
    public OptionalDouble fit() {
      return fit;
    }

    /** Returns its arithmetic in the CNN, for one sample. */
    public Operations before() {
      return before;
    }

    /** Returns its arithmetic in the AdderNet, for one sample. */
    public Operations after() {
      return after;
    }

    @Override
    public String toString() {
      return name + reason.map(why -> ": kept, " + why).orElse(": converted");
    }
  }

  /** A count of arithmetic. A subtraction counts as an addition. */
  public static final class Operations {
    private final OperationCount count;

    private Operations(OperationCount count) {
      this.count = count;
    }

    /** Returns the number of multiplications. */
    public long multiplications() {
      return count.multiplications();
    }

    /** Returns the number of additions. */
    public long additions() {
      return count.additions();
    }

    @Override
    public String toString() {
      return multiplications() + " multiplications, " + additions() + " additions";
    }
  }

  /**
   * How close one output is to the original model's, with each channel on its own scale. A final
   * Softmax or a choice such as ArgMax is judged by the scores that it is given.
   */
  public static final class OutputMatch {
    private final OutputCloseness closeness;

    OutputMatch(OutputCloseness closeness) {
      this.closeness = closeness;
    }

    /** Returns the output's name. */
    public String name() {
      return closeness.name();
    }

    /**
     * Returns the root mean square, over the channels, of a channel's error as a share of its
     * standard deviation. A channel counts as at most 1, and a lost value as infinite.
     */
    public double relativeError() {
      return closeness.relativeError();
    }

    /** Returns the mean over the channels of Pearson's correlation; 0 where either is constant. */
    public double correlation() {
      return closeness.correlation();
    }

    @Override
    public String toString() {
      return name() + ": relative error " + (float) relativeError();
    }
  }
}
