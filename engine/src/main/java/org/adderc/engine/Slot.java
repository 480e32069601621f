package org.adderc.engine;

import java.util.Arrays;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidDataException;
import org.adderc.core.Tensor;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;
import org.jspecify.annotations.Nullable;

/** What a plan needs of one input or output, unpacked so that checking it allocates nothing. */
final class Slot {
  private final ElementType element;
  private final int[] shape;
  private final @Nullable Tensor value;

  private Slot(ElementType element, int[] shape, @Nullable Tensor value) {
    this.element = element;
    this.shape = shape;
    this.value = value;
  }

  /** Holds any tensor of a static type. */
  static Slot of(TensorType type) {
    return new Slot(type.element(), type.shape(), null);
  }

  /** Holds only tensors with these elements: for an input that decides a shape. */
  static Slot exactly(Tensor value) {
    return new Slot(value.type(), value.shape(), value);
  }

  Tensor newTensor() {
    return Tensor.zeros(element, shape);
  }

  TensorType type() {
    return new TensorType(element, Arrays.stream(shape).mapToObj(Dim::of).toList());
  }

  /** Throws unless a tensor can be filled as the output that this describes. */
  void require(String output, Tensor tensor) {
    if (!holds(tensor)) {
      throw new InvalidDataException(
          "for these inputs the model's output '%s' is %s, but was given %s to fill"
              .formatted(output, type(), tensor));
    }
  }

  boolean holds(Tensor tensor) {
    if (tensor.type() != element || tensor.rank() != shape.length) {
      return false;
    }
    for (int axis = 0; axis < shape.length; axis++) {
      if (tensor.dimension(axis) != shape[axis]) {
        return false;
      }
    }
    return value == null || haveSameElements(value, tensor);
  }

  private static boolean haveSameElements(Tensor a, Tensor b) {
    for (int i = 0; i < a.size(); i++) {
      if (Double.compare(Elements.getDouble(a, i), Elements.getDouble(b, i)) != 0) {
        return false;
      }
    }
    return true;
  }
}
