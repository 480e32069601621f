package org.adderc.train.operator;

import java.util.List;
import org.adderc.cpu.train.Streams;
import org.adderc.cpu.train.TrainingKernels;
import org.adderc.ir.graph.Node;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Shards;

/**
 * Where an operator stands in a network.
 *
 * @param node the operator, with the static types that it has for one image
 * @param inputs one for each operand
 */
public record Site(
    Node node, List<Buffer> inputs, Buffer output, Shards shards, TrainingKernels kernels) {
  Streams streams() {
    return kernels.streams();
  }

  int[] inputShape(int operand) {
    return node.operand(operand).type().shape();
  }

  int[] outputShape() {
    return node.type().shape();
  }
}
