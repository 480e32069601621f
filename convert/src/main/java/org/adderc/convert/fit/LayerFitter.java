package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;
import org.adderc.passes.quantize.Grid;

/** Fits one convolution or fully connected layer to samples, group by group. */
public final class LayerFitter {
  private final Op.Layer layer;
  private final Tensor original;
  private final LayerSamples samples;
  private final Effort effort;
  private final PatchSampler sampler;
  private final Tasks tasks;

  /** Takes a convolution with constant weights. The seed picks the patches. */
  public LayerFitter(Node conv, LayerSamples samples, Effort effort, long seed, Tasks tasks) {
    this.layer = (Op.Layer) conv.op();
    this.original = conv.constant(1);
    this.samples = samples;
    this.effort = effort;
    this.tasks = tasks;
    int[] inputShape = samples.inputs().getFirst().shape();
    int tensors = samples.inputs().size();
    this.sampler = new PatchSampler(layer.window(), inputShape, tensors, effort.patches(), seed);
  }

  /** Finds the parameters of an adder layer. With a grid, its inputs and weights are on that. */
  public Fit asAdder(int terms, Optional<Grid> grid) {
    Alphabet alphabet = new Alphabet(terms);
    List<PatchMatrix> inputs = inputs();
    grid.ifPresent(rounded -> inputs.forEach(patches -> patches.round(rounded, tasks)));
    return fit(inputs, terms, group -> group.adder(alphabet, grid));
  }

  /** Finds new parameters for the layer as a convolution. */
  public Fit asConvolution() {
    return fit(inputs(), 1, GroupFit::linear);
  }

  private List<PatchMatrix> inputs() {
    return sampler.inputs(samples.inputs(), original.dimension(1), layer.group(), tasks);
  }

  private Fit fit(
      List<PatchMatrix> inputs, int terms, Function<GroupFit, GroupFit.Outcome> method) {
    int filters = original.dimension(0) / layer.group();
    List<PatchMatrix> targets = sampler.outputs(samples.targets(), filters, layer.group(), tasks);
    Tensor weights = withRoomFor(terms);
    GroupFit.Outcome[] groups = new GroupFit.Outcome[layer.group()];
    boolean manyGroups = groups.length >= 2 * tasks.workers() && groups.length > 2;
    Tasks withinGroup = manyGroups ? Tasks.SERIAL : tasks;
    (manyGroups ? tasks : Tasks.SERIAL)
        .forEach(
            groups.length,
            (_, group) -> {
              PatchMatrix patches = inputs.get(group);
              Weights own = new Weights(weights.floats(), group * filters, terms, patches.rows());
              groups[group] =
                  method.apply(new GroupFit(patches, targets.get(group), own, effort, withinGroup));
            });
    return join(groups, weights);
  }

  /** A row for each term of each filter, the first of which has the convolution's weights. */
  private Tensor withRoomFor(int terms) {
    int[] shape = original.shape();
    int filters = shape[0];
    int inputs = original.size() / filters;
    shape[0] *= terms;
    Tensor weights = Tensor.zeros(ElementType.FLOAT32, shape);
    for (int filter = 0; filter < filters; filter++) {
      Elements.copy(original, filter * inputs, weights, filter * terms * inputs, inputs);
    }
    return weights;
  }

  private Fit join(GroupFit.Outcome[] groups, Tensor weights) {
    int filters = original.dimension(0);
    float[] scales = new float[filters];
    float[] biases = new float[filters];
    double error = 0;
    double variance = 0;
    for (int group = 0; group < groups.length; group++) {
      GroupFit.Outcome outcome = groups[group];
      int size = outcome.scales.length;
      System.arraycopy(outcome.scales, 0, scales, group * size, size);
      System.arraycopy(outcome.biases, 0, biases, group * size, size);
      error += Arrays.stream(outcome.errors).sum();
      variance += outcome.targetVariance;
    }
    if (!Double.isFinite(error + variance) || !finite(weights.floats()) || !finite(biases)) {
      return new Fit.Impossible("its values overflow or are not numbers on the calibration data");
    }
    if (Arrays.stream(groups).noneMatch(group -> group.inputsVary)) {
      return new Fit.Impossible("its inputs are constant on the calibration data");
    }
    return new Fit.Found(
        weights,
        Tensor.of(scales, filters),
        Tensor.of(biases, filters),
        variance > 0 ? 1 - error / variance : 1);
  }

  private static boolean finite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
