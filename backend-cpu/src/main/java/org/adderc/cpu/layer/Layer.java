package org.adderc.cpu.layer;

import java.util.List;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Span;
import org.adderc.cpu.step.Step;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;

/** A convolution or an adder layer with constant parameters, ready to become a step. */
public final class Layer {
  private final Node node;
  private final Constant weights;
  final Geometry geometry;
  final Encoding encoding;
  final int images;
  final int groups;

  /** Of one group. */
  final int filters;

  final int terms;

  /** The planes of words in one group's input. */
  final int channels;

  private final int depth;

  /** What a step needs besides the layer. */
  public record Setting(KernelSet kernels, FilterCache cache, int threads) {}

  /** For a node of this operator, alone or fused. */
  public Layer(Node node, Op.Layer op, boolean hasSignedInput) {
    this.node = node;
    this.weights = (Constant) node.operand(1);
    this.geometry = Geometry.of(op.window(), node.operand(0).type().shape(), node.type().shape());
    this.encoding =
        switch (op) {
          case Op.Conv _ -> new Encoding.Product();
          case Op.AdderConv _ when hasSignedInput ->
              Encoding.Distance.forSignedInputs(weights.tensor());
          case Op.AdderConv _ -> new Encoding.Distance(0);
          case Op.IntegerAdderConv integer -> new Encoding.Pairs(integer.zeroPoint());
        };
    this.images = node.type().dimension(0);
    this.groups = op.group();
    this.terms = op.terms();
    this.filters = node.type().dimension(1) / groups;
    this.channels = encoding.words(weights.type().dimension(1));
    this.depth = channels * geometry.window().taps();
  }

  public Arithmetic arithmetic() {
    return encoding.arithmetic();
  }

  /** What must be added to every input value before the layer's step reads it. */
  public float inputShift() {
    return encoding instanceof Encoding.Distance(float shift) ? shift : 0;
  }

  /** Lays vectors along positions, unless there are so few that along filters is faster. */
  public Step step(int input, Destination destination, Setting setting) {
    return FilterLanes.cycles(this) < PositionLanes.cycles(this)
        ? new FilterLanes(this, input, destination, setting)
        : new PositionLanes(this, input, destination, setting);
  }

  /** The steps of one sum. */
  int depth() {
    return depth;
  }

  boolean isAdder() {
    return arithmetic() != Arithmetic.PRODUCT;
  }

  PackedFilters pack(List<Span> spans, FilterCache cache) {
    return cache.get(weights, new PackedFilters.Layout(encoding, groups, terms, spans));
  }

  /** An adder layer's sums are Σmax(x, w) − ½Σx. */
  Epilogue epilogue(PackedFilters packed, Destination destination, KernelSet kernels) {
    float[] scales = new float[groups * filters];
    float[] biases = node.constant(isAdder() ? 3 : 2).floats().clone();
    for (int filter = 0; filter < scales.length; filter++) {
      if (isAdder()) {
        float scale = node.constant(2).floats()[filter];
        scales[filter] = -2 * scale;
        biases[filter] = (float) (biases[filter] + scale * packed.constant(filter));
      } else {
        scales[filter] = 1;
      }
    }
    return new Epilogue(destination, scales, biases, geometry.outputPlane(), kernels);
  }
}
