package org.adderc.train.layer;

import java.util.List;
import java.util.Optional;
import org.adderc.cpu.train.LayerKernel;
import org.adderc.cpu.train.LayerShape;
import org.adderc.cpu.train.Metric;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.Grid;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Shards;
import org.adderc.train.tape.Vectors;

/** A convolution or an adder layer, with the BatchNorm or bias and the tail that follow it. */
public final class LayerStep implements Learning {
  /**
   * What the graph around a layer says about it.
   *
   * @param keepsBias whether it gives the logits and stays a convolution, and so gets no BatchNorm
   * @param hasNonNegativeInput whether its input is known never to be negative
   * @param terms those that it has, or will have once it is an adder layer
   */
  public record Place(
      Normalisation normalisation, boolean keepsBias, boolean hasNonNegativeInput, int terms) {}

  private final String name;
  private final Place place;
  private final Buffer input;
  private final Tail tail;
  private final LayerShape shape;
  private final LayerKernel kernel;
  private final Parameter weights;
  private final Optional<Grid> grid;
  private final float[] roundedWeights;
  private final TermSum termSum;
  private final Buffer sums;
  private final Channels inputChannels;
  private final Moments inputMoments;
  private final Affine affine;
  private final Epilogue epilogue;
  private boolean adder;

  /** The node is a Conv or an AdderConv that has {@link Weights}, typed for one image. */
  public LayerStep(
      Node node,
      Place place,
      Buffer input,
      Tail tail,
      Shards shards,
      TrainingKernels kernels,
      TermScratch scratch) {
    Op.Layer layer = (Op.Layer) node.op();
    Weights initial = Weights.of(node).orElseThrow();
    int[] inputShape = node.operand(0).type().shape();
    this.name = node.name();
    this.place = place;
    this.input = input;
    this.tail = tail;
    this.adder = layer instanceof Op.AdderConv;
    int kernelFilters = node.type().dimension(1) * place.terms();
    this.shape = LayerShape.of(layer.window(), layer.group(), inputShape, kernelFilters);
    this.kernel = kernels.layer(shape);
    float[] values = adder ? initial.values() : asFirstTerms(initial.values());
    this.weights = new Parameter(weightsName(name), values, shards.count());
    this.grid = initial.grid();
    this.roundedWeights = grid.isPresent() ? initial.values() : weights.values();
    this.termSum = new TermSum(shape, place.terms(), scratch);
    this.sums = Buffer.of(shards, tail.output().size(), false);
    this.inputChannels = new Channels(node.operand(0).type(), shards, kernels.streams());
    this.inputMoments = new Moments(shape.channels());
    Channels channels = new Channels(node.type(), shards, kernels.streams());
    this.affine = affineOf(node, channels);
    this.epilogue = new Epilogue(channels, sums, affine, tail);
  }

  /** What checkpoints call a layer's weights. */
  public static String weightsName(String layer) {
    return layer + ".weights";
  }

  /** With its further terms at zero, a convolution computes what it did. */
  private float[] asFirstTerms(float[] filters) {
    if (terms() == 1) {
      return filters;
    }
    int patch = shape.patchSize();
    float[] rows = new float[filters.length * terms()];
    for (int start = 0; start < filters.length; start += patch) {
      System.arraycopy(filters, start, rows, start * terms(), patch);
    }
    return rows;
  }

  private Affine affineOf(Node node, Channels channels) {
    float[] shift = node.constant(adder ? 3 : 2).floats();
    Bias bias = new Bias(name, shift, channels.shards());
    float[] scale = adder ? node.constant(2).floats() : bias.scale();
    if (place.normalisation() == Normalisation.ANCHORED) {
      InputSample inputs = new InputSample(input, inputChannels);
      var expected =
          new ExpectedSums(shape, terms(), adder, inputs, weights.values(), roundedWeights);
      return new Anchor(name, channels, scale, shift, expected);
    }
    return place.keepsBias() && !adder ? bias : new BatchNorm(name, channels, scale, shift);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Affine affine() {
    return affine;
  }

  /** The shape that the kernel sees, in which each term of a filter counts as a filter. */
  public LayerShape shape() {
    return shape;
  }

  public int terms() {
    return place.terms();
  }

  public Parameter weights() {
    return weights;
  }

  public Optional<Grid> grid() {
    return grid;
  }

  public boolean hasNonNegativeInput() {
    return place.hasNonNegativeInput();
  }

  public boolean isAdder() {
    return adder;
  }

  /** From now on the layer measures distances. It must have a BatchNorm, which has thawed. */
  public void becomeAdder() {
    adder = true;
  }

  /** Counts the input of the last forward pass into {@link #inputMean} and its deviation. */
  @Override
  public void observe() {
    inputChannels.observe(input, inputMoments);
    if (affine instanceof Anchor anchor) {
      anchor.observe(sums);
    }
  }

  /** The mean of the input channel that a weight is compared with. */
  public double inputMean(int weight) {
    return inputMoments.mean(channelOf(weight));
  }

  /** The standard deviation of that channel. */
  public double inputDeviation(int weight) {
    return Math.sqrt(inputMoments.variance(channelOf(weight)));
  }

  private int channelOf(int weight) {
    int group = weight / shape.patchSize() / (shape.filters() / shape.group());
    int withinGroup = weight % shape.patchSize() / shape.window().taps();
    return group * (shape.channels() / shape.group()) + withinGroup;
  }

  /** Hands the weights to the kernel, rounded if the layer is quantized. */
  public void prepareForward(Metric.Distance distance) {
    if (grid.isPresent()) {
      Vectors.round(grid.get(), weights.values(), roundedWeights);
    }
    kernel.prepare(roundedWeights, adder ? distance : Metric.PRODUCT);
  }

  /**
   * Gives a quantized layer's kernel the weights before rounding. Rounded ones often equal their
   * inputs, where a distance has no slope; these give the slope between the two nearest levels.
   */
  public void prepareBackward(Metric.Distance distance) {
    if (grid.isPresent()) {
      kernel.prepare(weights.values(), distance);
    }
  }

  @Override
  public List<Buffer> inputs() {
    return tail.inputsWith(input);
  }

  @Override
  public Buffer output() {
    return tail.output();
  }

  @Override
  public void planForward(Schedule schedule) {
    schedule.eachShard(this::forward);
    epilogue.planForward(schedule);
  }

  @Override
  public void planBackward(Schedule schedule) {
    epilogue.planBackward(schedule);
    schedule.eachShard(this::backward);
  }

  private void forward(int shard) {
    float[] y = sums.values(shard);
    kernel.forward(shard, input.values(shard), termSum.rowsFor(shard, y), 0, rows(shard));
    termSum.gather(shard, rows(shard), y);
  }

  private void backward(int shard) {
    float[] x = input.values(shard);
    float[] dy = termSum.spread(shard, rows(shard), output().gradient(shard));
    float[] dw = weights.clearedPart(shard);
    if (input.needsGradient()) {
      kernel.addGradients(shard, x, dy, dw, input.gradient(shard), 0, rows(shard));
    } else {
      kernel.addWeightGradient(shard, x, dy, dw, 0, rows(shard));
    }
    if (shard == 0 && affine instanceof Anchor anchor) {
      anchor.addWeightGradient(dw);
    }
  }

  private int rows(int shard) {
    return inputChannels.planes(shard).images();
  }
}
