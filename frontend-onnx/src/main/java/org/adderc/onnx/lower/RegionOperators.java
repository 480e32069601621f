package org.adderc.onnx.lower;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;

/** Operators that take points or boxes. */
final class RegionOperators {
  private enum Pooling {
    AVG,
    MAX
  }

  private enum Origin {
    HALF_PIXEL,
    OUTPUT_HALF_PIXEL
  }

  private RegionOperators() {}

  static List<Operator> all() {
    return List.of(
        Operator.of("GridSample", 16, RegionOperators::gridSample).except("An input of integers."),
        Operator.of("RoiAlign", 10, RegionOperators::roiAlign),
        Operator.of("NonMaxSuppression", 10, RegionOperators::nonMaxSuppression));
  }

  private static Value gridSample(Call call) {
    Attributes attributes = call.attributes();
    if (call.input(0).type().element() != ElementType.FLOAT32) {
      throw call.unsupported("an input of " + call.input(0).type().element());
    }
    // Opset 20 renamed the modes.
    Sampling.Mode mode =
        switch (attributes.text("mode", "bilinear")) {
          case "bilinear" -> Sampling.Mode.LINEAR;
          case "bicubic" -> Sampling.Mode.CUBIC;
          default -> attributes.choice("mode", Sampling.Mode.LINEAR);
        };
    Op op =
        new Op.GridSample(
            mode,
            attributes.choice("padding_mode", Op.GridSample.Outside.ZEROS),
            attributes.flag("align_corners", false));
    return call.result(op, call.input(0), call.input(1));
  }

  private static Value roiAlign(Call call) {
    Attributes attributes = call.attributes();
    Origin usual = call.opset() < 16 ? Origin.OUTPUT_HALF_PIXEL : Origin.HALF_PIXEL;
    Op op =
        new Op.RoiAlign(
            attributes.integer("output_height", 1),
            attributes.integer("output_width", 1),
            attributes.integer("sampling_ratio", 0),
            attributes.real("spatial_scale", 1),
            attributes.choice("coordinate_transformation_mode", usual) == Origin.HALF_PIXEL,
            attributes.choice("mode", Pooling.AVG) == Pooling.MAX);
    return call.result(op, call.input(0), call.input(1), call.input(2));
  }

  private static Value nonMaxSuppression(Call call) {
    List<Value> operands = new ArrayList<>(List.of(call.input(0), call.input(1)));
    operands.add(call.isGiven(2) ? scalar(call, 2) : call.scalar(ElementType.INT64, 0));
    operands.add(call.isGiven(3) ? scalar(call, 3) : call.scalar(ElementType.FLOAT32, 0));
    if (call.isGiven(4)) {
      operands.add(scalar(call, 4));
    }
    boolean centred = call.attributes().flag("center_point_box", false);
    return call.result(new Op.NonMaxSuppression(centred, call.isGiven(4)), operands);
  }

  /** Exporters write these as vectors of one element. */
  private static Value scalar(Call call, int input) {
    Value value = call.input(input);
    return value.type().rank() == 0 ? value : call.reshape(value);
  }
}
