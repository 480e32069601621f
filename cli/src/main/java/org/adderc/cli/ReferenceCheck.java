package org.adderc.cli;

import java.util.List;
import org.adderc.console.output.Figures;
import org.adderc.core.AddercException;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.type.Elements;

/**
 * The reference's outputs, which a device must match before its time counts.
 *
 * @param tolerance the largest difference allowed, as a share of an output's largest value
 */
record ReferenceCheck(List<Tensor> expected, double tolerance) {
  private static final double ONE_OPERATOR = 1e-4;
  private static final double CNN = 2e-3;
  private static final double CONVERTED = 0.02;
  private static final double QUANTIZED = 0.05;

  static ReferenceCheck ofLayer(Graph graph, Tensor[] inputs) {
    return of(graph, inputs, ONE_OPERATOR);
  }

  static ReferenceCheck ofModel(Graph graph, Tensor[] inputs) {
    double unquantized = has(graph, Op.AdderConv.class) ? CONVERTED : CNN;
    return of(graph, inputs, has(graph, Op.Quantize.class) ? QUANTIZED : unquantized);
  }

  private static ReferenceCheck of(Graph graph, Tensor[] inputs, double tolerance) {
    Session session = new Session(graph, new ReferenceBackend(), Monitor.SILENT);
    return new ReferenceCheck(List.of(session.run(inputs)), tolerance);
  }

  static boolean has(Graph graph, Class<? extends Op> operator) {
    return graph.nodes().stream().map(Node::op).anyMatch(operator::isInstance);
  }

  /** Returns the largest difference as a share, or throws if it is beyond the tolerance. */
  double verify(String device, Tensor[] outputs) {
    double worst = 0;
    for (int index = 0; index < outputs.length; index++) {
      worst = Math.max(worst, difference(outputs[index], expected.get(index)));
    }
    if (!(worst <= tolerance)) {
      throw new AddercException(
          "the device '%s' differs from the reference by %s of the largest output, where %s is allowed, so it was not timed; check its driver"
              .formatted(device, Figures.percent(worst, 2), Figures.percent(tolerance, 2)));
    }
    return worst;
  }

  private static double difference(Tensor actual, Tensor wanted) {
    double largest = Double.MIN_NORMAL;
    double worst = 0;
    for (int index = 0; index < wanted.size(); index++) {
      double value = Elements.getDouble(wanted, index);
      double other = Elements.getDouble(actual, index);
      if (Double.isFinite(value)) {
        largest = Math.max(largest, Math.abs(value));
      }
      if (Double.compare(value, other) != 0) {
        worst = Math.max(worst, Math.abs(value - other));
      }
    }
    return worst / largest;
  }
}
