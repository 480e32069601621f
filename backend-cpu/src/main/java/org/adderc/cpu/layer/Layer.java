package org.adderc.cpu.layer;

import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.step.Step;
import org.adderc.cpu.step.Storage;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.TensorType;

/** A convolution or an adder layer with constant parameters, ready to become a step of tiles. */
public final class Layer {
  private final Node node;
  private final Op.Layer op;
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

  /** For a node of this operator, alone or fused, whose input is stored so. */
  public Layer(Node node, Op.Layer op, Storage input, boolean hasSignedInput) {
    this.node = node;
    this.op = op;
    this.weights = (Constant) node.operand(1);
    this.geometry = Geometry.of(op.window(), node.operand(0).type().shape(), node.type().shape());
    this.encoding =
        switch (op) {
          case Op.Conv _ -> new Encoding.Product();
          case Op.AdderConv _ when hasSignedInput ->
              Encoding.Distance.forSignedInputs(weights.tensor());
          case Op.AdderConv _ -> new Encoding.Distance(0);
          case Op.IntegerAdderConv _ -> Encoding.InWords.of((Storage.Words) input);
        };
    this.images = node.type().dimension(0);
    this.groups = op.group();
    this.terms = op.terms();
    this.filters = node.type().dimension(1) / groups;
    this.channels = Math.ceilDiv(weights.type().dimension(1), arithmetic().pairsPerWord());
    int turn = arithmetic().stepsPerTurn();
    this.depth = Math.ceilDiv(channels * geometry.window().taps(), turn) * turn;
  }

  /**
   * Whether an integer layer's sums fit 32 bits, with levels up to this one. They count in halves,
   * and in units of the last term's ratio.
   */
  public static boolean fitsIntegers(Node node, Op.Layer op, int top) {
    TensorType weights = node.operand(1).type();
    return ((weights.size() / weights.dimension(0) * top) << op.terms()) <= Integer.MAX_VALUE;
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

  /** The steps of one sum, with any that only fill a tile's last turn. */
  int depth() {
    return depth;
  }

  /** The sums of one group at each position: one for each term of each filter. */
  int rows() {
    return filters * terms;
  }

  boolean isAdder() {
    return arithmetic() != Arithmetic.PRODUCT;
  }

  PackedFilters pack(Blocking blocking, FilterCache cache) {
    return cache.get(weights, new PackedFilters.Layout(encoding, groups, terms, blocking));
  }

  Epilogue epilogue(PackedFilters packed, Destination destination, KernelSet kernels) {
    Scaling scaling = new Scaling(groups * filters, arithmetic().isInteger());
    for (int filter = 0; filter < scaling.filters(); filter++) {
      if (isAdder()) {
        setDistance(scaling, filter, packed);
      } else {
        scaling.set(filter, 0, 1, node.constant(2).floats()[filter]);
      }
    }
    return new Epilogue(destination, scaling, terms, geometry.outputPlane(), kernels);
  }

  /**
   * The epilogue adds up terms by Horner's rule, so their total counts in units of the last one's
   * ratio. A float sum is Σmax(x, w) − ½Σx, and an integer one twice that.
   */
  private void setDistance(Scaling scaling, int filter, PackedFilters packed) {
    double constant = 0;
    for (int term = 0; term < terms; term++) {
      constant = packed.constant(filter * terms + term) - 2 * constant;
    }
    float scale = node.constant(2).floats()[filter] * Op.AdderConv.ratio(terms - 1);
    float bias = node.constant(3).floats()[filter];
    if (op instanceof Op.IntegerAdderConv integer && encoding instanceof Encoding.InWords words) {
      int inputs = weights.type().dimension(1);
      double filling = words.filling(inputs, geometry.window().taps(), depth);
      double inBias = Encoding.InWords.keptInBias(integer, inputs, constant - filling);
      scaling.set(
          filter, (int) (long) (inBias - constant), -scale, (float) (bias + scale * inBias));
    } else {
      scaling.set(filter, 0, -2 * scale, (float) (bias + scale * constant));
    }
  }
}
