package org.adderc.train.layer;

import java.util.List;
import org.adderc.ir.op.Op.Clamp;
import org.adderc.train.tape.Buffer;
import org.jspecify.annotations.Nullable;

/** What follows a scale and shift in the same pass over memory: output = clamp(… + residual). */
public record Tail(@Nullable Buffer residual, Clamp clamp, Buffer output) {
  List<Buffer> inputsWith(Buffer input) {
    return residual == null ? List.of(input) : List.of(input, residual);
  }
}
