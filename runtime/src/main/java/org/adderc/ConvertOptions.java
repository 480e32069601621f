package org.adderc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.TermChoice;
import org.adderc.data.DataSource;
import org.adderc.passes.quantize.Grid;

/** How a CNN is converted to an AdderNet. Instances are immutable. */
public final class ConvertOptions {
  private final Optional<Path> data;
  private final OptionalInt samples;
  private final List<String> keep;
  private final boolean allLayers;
  private final TermChoice terms;
  private final OptionalDouble maxDrop;
  private final OptionalInt bits;
  private final long seed;
  private final LoadOptions options;

  private ConvertOptions(Builder builder) {
    this.data = builder.data;
    this.samples = builder.samples;
    this.keep = List.copyOf(builder.keep);
    this.allLayers = builder.allLayers;
    this.terms = builder.terms;
    this.maxDrop = builder.maxDrop;
    this.bits = builder.bits;
    this.seed = builder.seed;
    this.options = builder.options;
  }

  /** Returns the options that convert the inner layers, calibrated on synthetic samples. */
  public static ConvertOptions defaults() {
    return builder().build();
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  LoadOptions options() {
    return options;
  }

  Optional<Path> data() {
    return data;
  }

  ConversionRequest request(Path source) {
    return new ConversionRequest(
        source,
        data.map(path -> () -> DataSource.open(path)),
        options.preprocessing(),
        options.shape(),
        options.classNames(),
        samples,
        keep,
        allLayers,
        terms,
        maxDrop,
        bits,
        seed,
        options.threads());
  }

  /** Collects options. A value that can never be right is an {@link IllegalArgumentException}. */
  public static final class Builder {
    private Optional<Path> data = Optional.empty();
    private OptionalInt samples = OptionalInt.empty();
    private final List<String> keep = new ArrayList<>();
    private boolean allLayers;
    private TermChoice terms = new TermChoice.Unstated();
    private OptionalDouble maxDrop = OptionalDouble.empty();
    private OptionalInt bits = OptionalInt.empty();
    private long seed;
    private LoadOptions options = LoadOptions.defaults();

    private Builder() {}

    /**
     * Gives the data to calibrate on, as a folder or a file. The fit reads the training split and
     * no labels. Where there are labels, accuracy is measured on the test split.
     */
    public Builder data(Path folderOrFile) {
      this.data = Optional.of(folderOrFile);
      return this;
    }

    /**
     * Sets the number of calibration samples. By default it is 1,024, or fewer for a model that
     * would take too long. Either way it is cut, with a warning, to what the temporary folder
     * holds.
     */
    public Builder samples(int count) {
      if (count < 1) {
        throw new IllegalArgumentException("samples must be at least 1, not " + count);
      }
      this.samples = OptionalInt.of(count);
      return this;
    }

    /** Adds to the layers, by name, that keep their operator and their weights. */
    public Builder keep(String... layers) {
      keep.addAll(List.of(layers));
      return this;
    }

    /** Sets whether the first, the last and depthwise layers are converted too. */
    public Builder allLayers(boolean convertAll) {
      this.allLayers = convertAll;
      return this;
    }

    /**
     * Gives every converted layer this many terms, from 1 to 6. Each term takes as many additions
     * and weights as the first, and leaves about a third of the layer's error. One is the paper's
     * layer.
     */
    public Builder terms(int count) {
      this.terms = new TermChoice.Exactly(count);
      return this;
    }

    /**
     * Gives each layer the fewest terms that keep the model within about one point of its CNN, or
     * within {@link #maxDrop}. This is the default wherever layers are fitted. Training that starts
     * from no fit has one term by default, and refuses this.
     */
    public Builder autoTerms() {
      this.terms = new TermChoice.Auto();
      return this;
    }

    /**
     * Sets the percentage points of accuracy that may be lost; without labels, of agreement with
     * the CNN. Layers stay convolutions where their terms cannot keep to that. For a model that is
     * no classifier, the points are estimated from its outputs. It needs {@link #data}, and decides
     * on training samples that the fit does not see.
     */
    public Builder maxDrop(double points) {
      if (!(points >= 0 && points <= 100)) {
        throw new IllegalArgumentException("the drop must be 0 to 100 points, not " + points);
      }
      this.maxDrop = OptionalDouble.of(points);
      return this;
    }

    /**
     * Quantizes the adder layers to a width from 4 to 8. They are fitted on their grids, and any
     * training from that fit keeps them there.
     */
    public Builder bits(int width) {
      Grid.requireBits(width);
      this.bits = OptionalInt.of(width);
      return this;
    }

    /** Sets the seed that picks samples and patches. The number of threads has no influence. */
    public Builder seed(long newSeed) {
      this.seed = newSeed;
      return this;
    }

    /** Sets the threads, the input's shape, the preprocessing and the listener. */
    public Builder options(LoadOptions newOptions) {
      this.options = Objects.requireNonNull(newOptions);
      return this;
    }

    /** Returns the options. */
    public ConvertOptions build() {
      return new ConvertOptions(this);
    }
  }
}
