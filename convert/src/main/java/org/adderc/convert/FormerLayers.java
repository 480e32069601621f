package org.adderc.convert;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.adderc.convert.fit.Fit;
import org.adderc.convert.fit.Tasks;
import org.adderc.convert.walk.BatchProgram;
import org.adderc.convert.walk.Edits;
import org.adderc.convert.walk.Walk;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.closeness.Channels;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;

/**
 * Tells which layers were adder layers, from their weights alone. The first release's checkpoints
 * do not say, and with a limit on the loss, its search kept layers that today's might not.
 *
 * <p>Weights of one kind mean nothing as the other. So each is tried as both, and the reading that
 * comes nearer to the CNN's layer is the right one.
 */
public final class FormerLayers {
  private static final OptionalInt SAMPLES = OptionalInt.of(64);

  private FormerLayers() {}

  /**
   * Of some layers of a CNN, given by name with the weights that they came to, the adder layers.
   */
  public static Set<String> adders(
      Graph cnn, Map<String, float[]> weights, Calibration calibration) {
    Budget budget =
        new Budget(
            new Workload(cnn, calibration),
            calibration,
            List.of(),
            SAMPLES,
            Budget.Room.ofMachine(),
            Monitor.SILENT);
    Set<String> adders = new HashSet<>();
    try (Workbench bench = new Workbench(cnn, calibration, budget, 1, Monitor.SILENT);
        Walk walk = bench.walk(new Edits(), budget.batches(), Tasks.SERIAL)) {
      for (Node layer : bench.fixed().nodes()) {
        float[] stored = weights.get(layer.name());
        if (stored != null
            && GraphFit.isFittable(layer)
            && isAdder(layer, stored, walk.at(layer.operand(0)))) {
          adders.add(layer.name());
        }
      }
    }
    return adders;
  }

  private static boolean isAdder(Node layer, float[] stored, List<Tensor> inputs) {
    float[] ones = new float[layer.constant(2).size()];
    Arrays.fill(ones, 1);
    Tensor weights = Tensor.of(stored, layer.constant(1).shape());
    Fit.Found reading = new Fit.Found(weights, Tensor.of(ones, ones.length), layer.constant(2), 0);
    return correlation(reading.asAdder(layer), layer, inputs)
        > correlation(reading.asConvolution(layer), layer, inputs);
  }

  /** It takes no notice of each filter's scale and bias, which the weights do not tell. */
  private static double correlation(Node reading, Node layer, List<Tensor> inputs) {
    try (BatchProgram given = new BatchProgram(BatchProgram.alone(reading));
        BatchProgram wanted = new BatchProgram(BatchProgram.alone(layer))) {
      List<Tensor> expected = wanted.over(inputs);
      return Channels.of(expected)
          .compare(layer.name(), expected, given.over(inputs))
          .correlation();
    }
  }
}
