package org.adderc.onnx.write;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Terms;
import org.adderc.ir.graph.Value;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.TensorType;

/** The values that become initializers: constants, and the rows of a layer's terms. */
final class StoredValues implements Terms.Picker {
  private final Map<Value, Rows> terms = new HashMap<>();

  /** An input stands for the rows, since it has a type and no data. */
  @Override
  public Value rows(String name, Tensor weights, int term, int count) {
    Rows rows = Rows.ofTerm(weights, term, count);
    Value standIn = new Input(name, TensorType.of(weights).withDim(0, Dim.of(rows.shape()[0])));
    terms.put(standIn, rows);
    return standIn;
  }

  /** Empty for a value that is computed or given. */
  Optional<Rows> of(Value value) {
    return value instanceof Constant constant
        ? Optional.of(Rows.all(constant.tensor()))
        : Optional.ofNullable(terms.get(value));
  }
}
