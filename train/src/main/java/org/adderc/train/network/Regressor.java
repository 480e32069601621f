package org.adderc.train.network;

import java.util.List;
import org.adderc.data.InputSpec;
import org.adderc.engine.closeness.Probes;
import org.adderc.ir.graph.Graph;

/**
 * Any model whose outputs are compared as numbers, such as a detector or one that gives an image.
 *
 * @param graph with the {@link Probes} that its layers affect as its outputs
 */
public record Regressor(Graph graph) implements Trainee {
  /** Cuts a simplified model, which is fed these inputs, at the values that it is judged by. */
  public static Regressor of(Graph model, List<InputSpec> inputs) {
    List<int[]> shapes = inputs.stream().map(input -> input.shape(1)).toList();
    return new Regressor(OneSample.of(Probes.of(model).onlyLearnt().graph(), shapes));
  }
}
