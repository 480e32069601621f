package org.adderc.spark.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adderc.core.ElementType;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.InputSpec;
import org.adderc.data.Packing;
import org.adderc.data.Preprocessing;
import org.adderc.engine.InputShapes;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.type.TensorType;

/**
 * What a model takes, for executors that prepare its samples.
 *
 * @param shape of a batch of one
 */
public record ModelInput(
    String name,
    ElementType element,
    List<Integer> shape,
    InputSpec.Layout layout,
    Map<String, String> properties)
    implements Serializable {

  /** The given shape settles what the model leaves open, and may be empty. */
  public static ModelInput of(Graph model, List<Integer> shape, Preprocessing preprocessing) {
    if (model.inputs().size() != 1) {
      throw new UnsupportedModelException(
          "a column feeds one input, and the model has " + model.inputs().size());
    }
    InputSpec spec = InputShapes.specs(model, shape).getFirst().sizedBy(preprocessing);
    List<Integer> fixed = Arrays.stream(spec.shape(1)).boxed().toList();
    return new ModelInput(
        spec.name(), spec.type().element(), fixed, spec.layout(), preprocessing.toProperties());
  }

  public InputSpec spec() {
    int[] dimensions = shape.stream().mapToInt(Integer::intValue).toArray();
    return new InputSpec(name, TensorType.of(element, dimensions), layout);
  }

  public Preprocessing preprocessing() {
    return Preprocessing.fromProperties(properties);
  }

  public Packing packing() {
    return new Packing(spec(), preprocessing());
  }
}
