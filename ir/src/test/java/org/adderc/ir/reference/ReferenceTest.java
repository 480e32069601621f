package org.adderc.ir.reference;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.Agreement;
import org.adderc.ir.type.TensorType;
import org.junit.jupiter.api.Test;

/** Each expected value was worked out by hand. */
class ReferenceTest {
  private static final Tensor MATRIX = floats(1, 2, 3, 4, 5, 6).reshape(2, 3);

  private static Tensor floats(float... values) {
    return Tensor.of(values, values.length);
  }

  private static Tensor longs(long... values) {
    return Tensor.of(values, values.length);
  }

  /** One sample with one channel. */
  private static Tensor signal(float... values) {
    return Tensor.of(values, 1, 1, values.length);
  }

  private static Tensor bytes(Tensor values) {
    return run(new Op.Cast(ElementType.UINT8), values);
  }

  private static Window line(int kernel, int stride, int pad) {
    return Window.of(new Window.Axis(kernel, stride, 1, pad, pad));
  }

  private static Tensor run(Op op, Tensor... operands) {
    List<Input> inputs = new ArrayList<>();
    for (Tensor operand : operands) {
      inputs.add(new Input("operand", TensorType.of(operand)));
    }
    return Reference.evaluate(Node.of("tested", op, inputs), List.of(operands));
  }

  private static void expect(Tensor expected, Op op, Tensor... operands) {
    Agreement.OPERATOR.check(run(op, operands), expected);
  }

  @Test
  void convolutionPadsWithZeros() {
    Op conv = new Op.Conv(line(2, 1, 1), 1);
    expect(signal(110, 121, 132, 103), conv, signal(1, 2, 3), signal(1, 10), floats(100));
  }

  @Test
  void eachGroupSeesItsOwnChannels() {
    Tensor x = floats(1, 2, 3, 4).reshape(1, 4);
    Tensor weights = floats(1, 10, 100, 1000).reshape(2, 2);
    expect(floats(21, 4300).reshape(1, 2), new Op.Conv(Window.NONE, 2), x, weights, floats(0, 0));
  }

  @Test
  void aPaddedPositionOfAnAdderLayerAddsItsWeight() {
    // The distances to (2, −1) are 2 + 2, 1 + 4 and 1 + 1.
    Op adder = new Op.AdderConv(line(2, 1, 1), 1);
    expect(signal(2, 0, 6), adder, signal(1, 3), signal(2, -1), floats(2), floats(10));
  }

  @Test
  void anIntegerAdderLayerPadsWithItsZeroPoint() {
    Op adder = new Op.IntegerAdderConv(line(1, 1, 1), 1, 128, 1);
    Tensor x = bytes(signal(250));
    expect(signal(-2, -120, -2), adder, x, bytes(signal(130)), floats(1), floats(0));
  }

  @Test
  void aFusedLayerClampsAfterItsResidual() {
    Op fused = new Op.Fused(new Op.Conv(line(1, 1, 0), 1), true, Op.Clamp.RELU);
    expect(signal(0, 1), fused, signal(1, -2), signal(2), floats(0), signal(-3, 5));
  }

  @Test
  void transposedConvolutionOverlapsItsWindows() {
    Op op = new Op.ConvTranspose(line(3, 2, 0), 1, List.of(1));
    expect(signal(1, 2, 13, 20, 30, 0), op, signal(1, 10), signal(1, 2, 3), floats(0));
  }

  @Test
  void matMulTakesVectorsAndBatches() {
    expect(floats(-2, -2), new Op.MatMul(), MATRIX, floats(1, 0, -1));
    expect(floats(9, 12, 15), new Op.MatMul(), floats(1, 2), MATRIX);
    Tensor rows = longs(1, 2, 3, 4).reshape(2, 1, 2);
    expect(longs(21, 43).reshape(2, 1, 1), new Op.MatMul(), rows, longs(1, 10).reshape(2, 1));
  }

  @Test
  void paddingNeverWinsAMaximum() {
    expect(signal(-3, -1, -1), new Op.Pool(Op.Pool.Kind.MAX, line(2, 1, 1)), signal(-3, -1));
  }

  @Test
  void anAverageCountsPadsButNotTheOverhangOfCeilMode() {
    Window window = new Window(line(3, 2, 1).axes(), Window.Padding.EXPLICIT, true);
    Tensor x = signal(3, 6, 9, 12);
    expect(signal(3, 9, 6), new Op.Pool(Op.Pool.Kind.AVERAGE_WITH_PADS, window), x);
    expect(signal(4.5f, 9, 12), new Op.Pool(Op.Pool.Kind.AVERAGE, window), x);
  }

  @Test
  void normalisationFollowsItsFormula() {
    Op norm = new Op.BatchNorm(1);
    expect(signal(10, 16), norm, signal(1, 5), floats(3), floats(10), floats(1), floats(3));
    // An even window takes its extra channel from above: 1 + 1 + 4, then 1 + 4.
    Tensor x = floats(1, 2).reshape(1, 2);
    expect(floats(1 / 6f, 2 / 5f).reshape(1, 2), new Op.Lrn(2, 2, 1, 1), x);
  }

  @Test
  void softmaxSurvivesLargeValues() {
    expect(floats(0.5f, 0.5f), new Op.Softmax(0, false), floats(1e30f, 1e30f));
    expect(floats(-1000, 0), new Op.Softmax(0, true), floats(0, 1000));
  }

  @Test
  void reductionsRunAlongTheirAxes() {
    expect(floats(2, 5), new Op.Reduce(Op.Reduce.Kind.MEAN, List.of(1), false), MATRIX);
    expect(floats(4, 10, 18), new Op.Reduce(Op.Reduce.Kind.PRODUCT, List.of(0), false), MATRIX);
    expect(floats(1), new Op.Reduce(Op.Reduce.Kind.SUM, List.of(0), true), floats(1e9f, 1, -1e9f));
    expect(longs(0), new Op.ArgExtreme(true, 0, true, false), floats(7, 1, 7));
    expect(longs(2), new Op.ArgExtreme(false, 0, true, true), floats(0, 1, -0f));
  }

  @Test
  void integerArithmeticIsExact() {
    expect(longs(-3, -3), new Op.Binary(Op.Binary.Kind.DIV), longs(-7, 7), longs(2, -2));
    expect(longs(2, -2), new Op.Binary(Op.Binary.Kind.MOD), longs(-7, 7), longs(3, -3));
    expect(longs(-1, 1), new Op.Binary(Op.Binary.Kind.FMOD), longs(-7, 7), longs(3, -3));
    expect(longs(4052555153018976267L), new Op.Binary(Op.Binary.Kind.POW), longs(3), longs(39));
  }

  @Test
  void bothOperandsBroadcast() {
    Tensor column = floats(10, 20).reshape(2, 1);
    Tensor sums = floats(11, 12, 21, 22).reshape(2, 2);
    expect(sums, new Op.Binary(Op.Binary.Kind.ADD), column, floats(1, 2));
    Tensor condition = run(new Op.Binary(Op.Binary.Kind.LESS), floats(1, 2), floats(2));
    expect(floats(10, 0, 20, 0).reshape(2, 2), new Op.Where(), condition, column, floats(0));
  }

  @Test
  void erfMatchesItsTable() {
    expect(
        floats(0, 0.5205f, -0.8427f, 1), new Op.Unary(Op.Unary.Kind.ERF), floats(0, 0.5f, -1, 4));
  }

  @Test
  void quantizationRoundsHalvesToEvenAndSaturates() {
    Tensor levels = bytes(longs(10, 12, 0, 255));
    Tensor zero = bytes(longs(10));
    expect(levels, new Op.Quantize(0), floats(1, 3, -100, 1000), floats(2), zero);
    expect(floats(0, 4, -20, 490), new Op.Dequantize(0), levels, floats(2), zero);
  }

  @Test
  void slicesClampTheirBounds() {
    Op backwards = new Op.Slice(List.of(1), List.of(-2));
    Tensor expected = floats(3, 1, 6, 4).reshape(2, 2);
    expect(expected, backwards, MATRIX, longs(Long.MAX_VALUE), longs(Long.MIN_VALUE));
    expect(floats(), new Op.Slice(List.of(0), List.of(1)), floats(1, 2), longs(5), longs(9));
  }

  @Test
  void eachPadModeContinuesAnAxisItsOwnWay() {
    Tensor x = floats(1, 2, 3);
    Tensor value = floats(9).reshape();
    expect(floats(2, 3, 9), new Op.Pad(Op.Pad.Mode.CONSTANT), x, longs(-1, 1), value);
    expect(floats(2, 3, 2, 1, 2, 3, 2), new Op.Pad(Op.Pad.Mode.REFLECT), x, longs(3, 1), value);
    expect(floats(1, 1, 2, 3, 3), new Op.Pad(Op.Pad.Mode.EDGE), x, longs(1, 1), value);
    expect(floats(3, 1, 2, 3, 1), new Op.Pad(Op.Pad.Mode.WRAP), x, longs(1, 1), value);
  }

  @Test
  void elementsMoveWhereTheyShould() {
    expect(floats(1, 4, 2, 5, 3, 6).reshape(3, 2), new Op.Transpose(List.of(1, 0)), MATRIX);
    expect(floats(3, 1, 6, 4).reshape(2, 2), new Op.Gather(1), MATRIX, longs(-1, 0));
    Tensor column = floats(7, 8).reshape(2, 1);
    expect(floats(7, 1, 2, 3, 8, 4, 5, 6).reshape(2, 4), new Op.Concat(1), column, MATRIX);
    expect(floats(7, 7, 8, 8).reshape(2, 2), new Op.Expand(), column, longs(2));
    expect(longs(5, 5, 5), new Op.Expand(), longs(5).reshape(), longs(3));
    expect(floats(1, 2, 1, 2), new Op.Tile(), floats(1, 2), longs(2));
    Tensor step = longs(-3).reshape();
    expect(longs(10, 7), new Op.Range(), longs(10).reshape(), longs(4).reshape(), step);
  }

  private static Op resize(Sampling.Mode mode, Sampling.Coordinates coordinates) {
    return new Op.Resize(new Sampling(mode, coordinates, Sampling.Rounding.FLOOR, -0.75f, false));
  }

  @Test
  void resizeReadsWhereItsCoordinatesSay() {
    Tensor x = floats(0, 12);
    Sampling.Coordinates half = Sampling.Coordinates.HALF_PIXEL;
    Sampling.Coordinates asymmetric = Sampling.Coordinates.ASYMMETRIC;
    Sampling.Coordinates corners = Sampling.Coordinates.ALIGN_CORNERS;
    expect(floats(0, 0, 12, 12), resize(Sampling.Mode.NEAREST, asymmetric), x, floats(2));
    expect(floats(0, 3, 9, 12), resize(Sampling.Mode.LINEAR, half), x, floats(2));
    expect(floats(0, 4, 8, 12), resize(Sampling.Mode.LINEAR, corners), x, longs(4));
    // Midway between samples, the cubic's weights are (−3, 19, 19, −3) / 32.
    expect(floats(0, 6, 12, 13.125f), resize(Sampling.Mode.CUBIC, asymmetric), x, floats(2));
  }

  @Test
  void valuesWithNoResultAreRefusedByNode() {
    assertThatThrownBy(() -> run(new Op.Binary(Op.Binary.Kind.DIV), longs(1), longs(0)))
        .isInstanceOf(InvalidModelException.class)
        .hasMessage("Binary node 'tested': it divides an integer by zero");
    long[] indices = new long[100];
    indices[99] = 2;
    assertThatThrownBy(() -> run(new Op.Gather(0), MATRIX, longs(indices)))
        .isInstanceOf(InvalidModelException.class)
        .hasMessage("Gather node 'tested': index 2 is outside an axis of length 2");
  }

  @Test
  void aTerabyteIsRefusedBeforeItIsAllocated() {
    assertThatThrownBy(() -> run(new Op.Expand(), floats(0), longs(1 << 19, 1 << 19)))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("beyond the limit of 1073741824 elements");
  }
}
