package org.adderc;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.engine.PreprocessingChoice;
import org.adderc.ir.backend.Backend;

/** Where a model runs, what it is fed, and who hears of its progress. Instances are immutable. */
public final class LoadOptions {
  private final String device;
  private final int threads;
  private final Optional<Executor> executor;
  private final List<Integer> shape;
  private final ImageOptions images;
  private final List<String> classNames;
  private final ProgressListener listener;

  private LoadOptions(Builder builder) {
    this.device = builder.device;
    this.threads = builder.threads;
    this.executor = builder.executor;
    this.shape = builder.shape;
    this.images = builder.images;
    this.classNames = builder.classNames;
    this.listener = builder.listener;
  }

  /** Returns the options that use every core of the CPU, and the model's own preprocessing. */
  public static LoadOptions defaults() {
    return builder().build();
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  Backend openBackend() {
    return executor
        .map(pool -> Devices.open(device, threads, pool))
        .orElseGet(() -> Devices.open(device, threads));
  }

  String device() {
    return device;
  }

  int threads() {
    return threads;
  }

  List<Integer> shape() {
    return shape;
  }

  PreprocessingChoice preprocessing() {
    return images.choice();
  }

  /** Empty if none were given. */
  List<String> classNames() {
    return classNames;
  }

  Monitor monitor() {
    return new ListenerMonitor(listener);
  }

  /** Collects options. A value that can never be right is an {@link IllegalArgumentException}. */
  public static final class Builder {
    private String device = Devices.CPU;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Optional<Executor> executor = Optional.empty();
    private List<Integer> shape = List.of();
    private ImageOptions images = ImageOptions.builder().build();
    private List<String> classNames = List.of();
    private ProgressListener listener = ProgressListener.NONE;

    private Builder() {}

    /** Chooses the device: {@code "cpu"}, or {@code "reference"} for slow, plain loops. */
    public Builder device(String name) {
      this.device = Objects.requireNonNull(name);
      return this;
    }

    /** Sets how many threads may work on one run, counting the caller's. */
    public Builder threads(int count) {
      if (count < 1) {
        throw new IllegalArgumentException("threads must be at least 1, not " + count);
      }
      this.threads = count;
      return this;
    }

    /**
     * Has a loaded model borrow its helper {@linkplain #threads threads} from an executor, which it
     * never shuts down. A run does not wait for them: its caller does whatever they have not begun.
     * Converting, quantizing and training still start threads of their own.
     */
    public Builder executor(Executor pool) {
      this.executor = Optional.of(pool);
      return this;
    }

    /**
     * Gives the shape of the first input, for a model with dynamic dimensions. It is used where
     * adderc makes the input itself: to size images, to calibrate and to warm up.
     */
    public Builder shape(int... dimensions) {
      if (Arrays.stream(dimensions).anyMatch(dimension -> dimension < 1)) {
        throw new IllegalArgumentException(
            "every dimension must be at least 1: " + Arrays.toString(dimensions));
      }
      this.shape = Arrays.stream(dimensions).boxed().toList();
      return this;
    }

    /** Sets how images become the model's input. */
    public Builder images(ImageOptions options) {
      this.images = Objects.requireNonNull(options);
      return this;
    }

    /** Names the classes, in the order of the outputs, in place of any names that are stored. */
    public Builder classNames(List<String> names) {
      this.classNames = List.copyOf(names);
      return this;
    }

    /** Sets who receives progress and warnings, and may cancel long work. */
    public Builder listener(ProgressListener newListener) {
      this.listener = Objects.requireNonNull(newListener);
      return this;
    }

    /** Returns the options. */
    public LoadOptions build() {
      return new LoadOptions(this);
    }
  }
}
