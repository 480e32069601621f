package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.function.Function;
import org.adderc.core.Tensor;
import org.adderc.ir.op.Op;

/** Fits one convolution or fully connected layer to samples, group by group. */
public final class LayerFitter {
  /** Inputs whose spread is below this share of their size differ by rounding alone. */
  private static final double ROUNDING = 1e-6;

  private final Op.Layer layer;
  private final Tensor original;
  private final LayerSamples samples;
  private final Effort effort;
  private final PatchSampler sampler;
  private final Tasks tasks;

  /** Takes the layer's geometry and its weights as a convolution. The seed picks the patches. */
  public LayerFitter(
      Op.Layer layer, Tensor weights, LayerSamples samples, Effort effort, long seed, Tasks tasks) {
    this.layer = layer;
    this.original = weights;
    this.samples = samples;
    this.effort = effort;
    this.tasks = tasks;
    int[] inputShape = samples.inputs().getFirst().shape();
    int tensors = samples.inputs().size();
    this.sampler = new PatchSampler(layer.window(), inputShape, tensors, effort.patches(), seed);
  }

  /** Finds the parameters of an adder layer. */
  public Fit asAdder() {
    return fit(group -> group.adder(effort.sweeps()));
  }

  /** Finds new parameters for the layer as a convolution. */
  public Fit asConvolution() {
    return fit(GroupFit::linear);
  }

  private record Group(GroupFit.Outcome outcome, double targetVariance, boolean inputsVary) {}

  private Fit fit(Function<GroupFit, GroupFit.Outcome> method) {
    float[] weights = original.floats().clone();
    Group[] groups = new Group[layer.group()];
    if (groups.length >= 2 * tasks.workers() && groups.length > 2) {
      tasks.forEach(groups.length, (_, g) -> groups[g] = fit(g, weights, method, Tasks.SERIAL));
    } else {
      Arrays.setAll(groups, group -> fit(group, weights, method, tasks));
    }
    return join(groups, weights);
  }

  private Group fit(
      int group, float[] weights, Function<GroupFit, GroupFit.Outcome> method, Tasks groupTasks) {
    Span channels = share(original.dimension(1), group);
    Span filters = share(original.dimension(0) / layer.group(), group);
    Centred inputs =
        new Centred(sampler.inputs(samples.inputs(), channels, groupTasks), groupTasks);
    Centred targets = new Centred(targets(filters, groupTasks), groupTasks);
    Weights own = new Weights(weights, filters.start(), inputs.rows());
    GroupFit.Outcome outcome = method.apply(new GroupFit(inputs, targets, own, groupTasks));
    return new Group(outcome, targets.totalVariance(), varies(inputs));
  }

  private static Span share(int size, int group) {
    return new Span(group * size, (group + 1) * size);
  }

  private PatchMatrix targets(Span filters, Tasks groupTasks) {
    PatchMatrix sum = new PatchMatrix(filters.size(), sampler.patches());
    for (LayerSamples.Term term : samples.targets()) {
      PatchMatrix values = sampler.outputs(term.tensors(), filters, groupTasks);
      groupTasks.forEach(sum.rows(), (_, row) -> sum.addMultiple(row, term.factor(), values));
    }
    return sum;
  }

  private static boolean varies(Centred inputs) {
    for (int input = 0; input < inputs.rows(); input++) {
      if (Math.sqrt(inputs.variance(input)) > ROUNDING * Math.abs(inputs.mean(input))) {
        return true;
      }
    }
    return false;
  }

  private Fit join(Group[] groups, float[] weights) {
    int filters = original.dimension(0);
    float[] scales = new float[filters];
    float[] biases = new float[filters];
    double error = 0;
    double variance = 0;
    for (int group = 0; group < groups.length; group++) {
      GroupFit.Outcome outcome = groups[group].outcome();
      int size = outcome.scales.length;
      System.arraycopy(outcome.scales, 0, scales, group * size, size);
      System.arraycopy(outcome.biases, 0, biases, group * size, size);
      error += outcome.error;
      variance += groups[group].targetVariance();
    }
    if (!Double.isFinite(error + variance) || !finite(weights) || !finite(biases)) {
      return new Fit.Impossible("its values overflow or are not numbers on the calibration data");
    }
    if (Arrays.stream(groups).noneMatch(Group::inputsVary)) {
      return new Fit.Impossible("its inputs are constant on the calibration data");
    }
    return new Fit.Found(
        Tensor.of(weights, original.shape()),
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
