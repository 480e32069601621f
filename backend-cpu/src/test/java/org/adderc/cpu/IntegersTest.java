package org.adderc.cpu;

import static org.adderc.core.ElementType.BOOL;
import static org.adderc.core.ElementType.FLOAT16;
import static org.adderc.core.ElementType.FLOAT32;
import static org.adderc.core.ElementType.INT16;
import static org.adderc.core.ElementType.INT32;
import static org.adderc.core.ElementType.INT64;
import static org.adderc.core.ElementType.INT8;
import static org.adderc.core.ElementType.UINT16;
import static org.adderc.core.ElementType.UINT8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Op.Binary.Kind;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/** Whatever reads or writes another type than float32 must equal the reference exactly. */
@Tag("kernels")
@PropertyDefaults(tries = 40, shrinking = ShrinkingMode.OFF)
class IntegersTest {
  private static final float[] AWKWARD = {
    0, -0f, 0.5f, 1.5f, -2.5f, 127.5f, 255.5f, -128.5f, 65520, 1e-7f, 3e9f, -3e9f
  };

  @Example
  void everyTypeCastsToAndFromFloats() {
    for (ElementType type : ElementType.values()) {
      if (type != FLOAT32) {
        TestGraph g = new TestGraph(0);
        Value narrowed = cast(g, g.input(2500), type);
        Value widened = cast(g, input(g, type, 3, 900), FLOAT32);
        equalsOnKernels(g.build(narrowed, cast(g, narrowed, FLOAT32), widened), 0);
      }
    }
  }

  @Example
  void integersWrapWhenCastToOneAnother() {
    List<ElementType> types = List.of(BOOL, INT8, UINT8, INT16, UINT16, INT32, INT64);
    for (ElementType from : types) {
      TestGraph g = new TestGraph(0);
      Value x = input(g, from, 300);
      Value[] casts =
          types.stream()
              .map(to -> cast(g, cast(g, x, to), to == INT64 ? INT32 : FLOAT16))
              .toArray(Value[]::new);
      equalsOnKernels(g.build(casts), 0);
    }
  }

  @Property(seed = "1")
  void quantizingTakesAnyScalesAndZeroPoints(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int[] shape = draws.anyShape(3);
    int axis = draws.between(0, 2);
    int[] each = draws.sometimes() ? new int[0] : new int[] {shape[axis]};
    ElementType type = draws.oneOf(INT8, UINT8, INT16, UINT16);
    Value scale = draws.sometimes() ? g.input(each) : new Constant("s", g.uniform(0.1f, 2, each));
    Value positive = g.node(new Op.Clamp(0.25f, 9), scale);
    Value zero = draws.sometimes() ? input(g, type, each) : constant(type, seed, each);
    Value levels = g.node(new Op.Quantize(axis), g.input(shape), positive, zero);
    Value wide = input(g, INT32, shape);

    equalsOnKernels(
        g.build(
            levels,
            g.node(new Op.Dequantize(axis), levels, scale, zero),
            g.node(new Op.Dequantize(axis), wide, scale, constant(INT32, seed, each))),
        seed);
  }

  @Property(seed = "2", tries = 100)
  void narrowArithmeticWrapsAsTheReferenceDoes(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    ElementType stored = draws.oneOf(INT8, UINT8);
    ElementType type = draws.oneOf(stored, INT32, INT64);
    Value a = cast(g, input(g, stored, 3, 1, 19), type);
    Value b = cast(g, input(g, stored, 7, 1), type);
    Value first = g.binary(draws.oneOf(Kind.ADD, Kind.SUB, Kind.MUL, Kind.MIN, Kind.MAX), a, b);
    Value second = g.node(new Op.Unary(draws.oneOf(Op.Unary.Kind.ABS, Op.Unary.Kind.NEG)), first);
    Value holds = g.binary(draws.oneOf(Kind.EQUAL, Kind.LESS, Kind.LESS_OR_EQUAL), second, b);
    Value both = g.binary(draws.oneOf(Kind.AND, Kind.OR, Kind.XOR), holds, input(g, BOOL, 19));
    Value chosen = g.node(new Op.Where(), g.node(new Op.Unary(Op.Unary.Kind.NOT), both), first, a);
    Op.Reduce.Kind kind = draws.oneOf(Op.Reduce.Kind.SUM, Op.Reduce.Kind.MIN, Op.Reduce.Kind.MAX);

    equalsOnKernels(
        g.build(
            second,
            both,
            g.node(new Op.Reduce(kind, List.of(0, 2), false), chosen),
            g.node(new Op.Concat(1), g.node(new Op.Transpose(List.of(0, 1, 2)), chosen), a)),
        seed);
  }

  @Example
  void quotientsAndRemaindersAreExactUpToTheLargestWholeFloat() {
    TestGraph g = new TestGraph(0);
    Value high = g.binary(Kind.MUL, cast(g, input(g, UINT16, 999), INT64), whole(256));
    Value x = g.add(high, cast(g, input(g, UINT8, 999), INT64));
    Value divisor = g.add(cast(g, input(g, UINT8, 99, 1), INT64), whole(1));

    equalsOnKernels(g.build(g.binary(Kind.DIV, x, divisor), g.binary(Kind.MOD, x, divisor)), 0);
  }

  @Example
  void aProductTooLargeForFloatsIsNotComputedInThem() {
    TestGraph g = new TestGraph(0);
    Value x = cast(g, input(g, UINT16, 500), INT64);

    assertThat(equalsReference(g.build(g.binary(Kind.MUL, x, x)), 0)).contains("reference");
  }

  @Property(seed = "3", tries = 12)
  void integerMatrixProductsAreExactAtAnyDepth(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int depth = draws.oneOf(1, 30, 258, 259, 2000);
    Value a =
        cast(g, input(g, UINT8, draws.oneOf(new int[] {depth}, new int[] {2, 3, depth})), INT32);
    Tensor weights = random(TensorType.of(UINT8, depth, 5), new Random(seed));
    Tensor wide = Tensor.zeros(INT32, depth, 5);
    Arrays.setAll(wide.longs(), index -> Elements.getLong(weights, index));
    Value computed = cast(g, input(g, UINT8, depth, 4), INT32);

    equalsOnKernels(
        g.build(
            g.node(new Op.MatMul(), a, new Constant("b", wide)),
            g.node(new Op.MatMul(), a, computed)),
        seed);
  }

  @Example
  void anIntegerConvolutionNeverLeavesFloats() {
    TestGraph g = new TestGraph(0);
    Value zero = constant(UINT8, 0);
    Value levels = g.node(new Op.Quantize(0), g.input(1, 3, 9, 9), Constant.scalar("s", 2), zero);
    Value centred = g.binary(Kind.SUB, cast(g, levels, INT32), cast(g, zero, INT32));
    Tensor weights = g.uniform(-128, 127, 4, 3, 3, 3);
    for (int index = 0; index < weights.size(); index++) {
      weights.floats()[index] = Math.round(weights.floats()[index]);
    }
    Window.Axis axis = new Window.Axis(3, 1, 1, 1, 1);
    Node sums =
        g.node(
            new Op.Conv(new Window(List.of(axis, axis), Window.Padding.EXPLICIT, false), 1),
            cast(g, centred, FLOAT32),
            new Constant("w", weights),
            Constant.floats("b", new float[4]));

    assertThat(equalsReference(g.build(cast(g, cast(g, sums, INT32), FLOAT32)), 0))
        .containsOnly("element-wise", "conv");
  }

  @Property(seed = "4")
  void ranksKeepTiesZerosAndNaNInOrder(@ForAll long seed) {
    TestGraph g = new TestGraph(seed);
    Draws draws = new Draws(seed);
    int[] shape = draws.anyShape(3);
    int axis = draws.between(0, 2);
    shape[draws.between(0, 2)] = 600;
    Value x = g.node(new Op.Unary(Op.Unary.Kind.ROUND), g.input(shape));
    Value ranked = draws.sometimes() ? g.node(new Op.Unary(Op.Unary.Kind.SQRT), x) : x;
    Value top =
        g.node(
            new Op.Slice(List.of(axis), List.of(1)),
            g.node(new Op.ArgSort(axis, draws.sometimes()), ranked),
            Constant.longs("from", 0),
            Constant.longs("to", draws.oneOf(1, 5, 100)));

    equalsOnKernels(
        g.build(
            g.node(new Op.ArgExtreme(draws.sometimes(), axis, true, draws.sometimes()), ranked),
            g.node(new Op.ArgSort(axis, draws.sometimes()), ranked),
            g.node(new Op.Unary(Op.Unary.Kind.IS_NAN), ranked),
            top,
            g.node(new Op.Gather(1), g.input(2, shape[axis], 3), top)),
        seed);
  }

  @Example
  void aComputedIndexOutsideItsAxisIsRefused() {
    TestGraph g = new TestGraph(0);
    Node gather = g.node(new Op.Gather(0), g.input(3), input(g, INT64, 2));
    Tensor x = Tensor.of(new float[] {1, 2, 3}, 3);
    try (CpuBackend backend = new CpuBackend(1)) {
      Graph graph = g.build(gather);

      assertThat(
              TestGraph.run(backend, graph, x, Tensor.of(new long[] {-3, 2}, 2))
                  .getFirst()
                  .floats())
          .containsExactly(1, 3);
      assertThatExceptionOfType(InvalidModelException.class)
          .isThrownBy(() -> TestGraph.run(backend, graph, x, Tensor.of(new long[] {0, 3}, 2)))
          .withMessageContainingAll(gather.name(), "index 3");
    }
  }

  private static void equalsOnKernels(Graph graph, long seed) {
    assertThat(equalsReference(graph, seed)).doesNotContain("reference");
  }

  /** Gives the kinds of the steps. */
  private static List<String> equalsReference(Graph graph, long seed) {
    Random random = new Random(seed);
    Tensor[] inputs =
        graph.inputs().stream().map(input -> random(input.type(), random)).toArray(Tensor[]::new);
    List<Tensor> expected = ReferenceBackend.run(graph, inputs);
    try (CpuBackend backend = new CpuBackend(2)) {
      Program program = backend.compile(graph);
      program.warmUp();
      Tensor[] outputs = OnCpu.outputsFor(graph);
      List<String> kinds = program.profile(inputs, outputs).stream().map(StepTime::kind).toList();
      for (int index = 0; index < outputs.length; index++) {
        assertThat(elements(outputs[index]))
            .as("output %d", index)
            .isEqualTo(elements(expected.get(index)));
      }
      return kinds;
    }
  }

  /** With one zero for both. */
  private static List<Number> elements(Tensor tensor) {
    List<Number> elements = new ArrayList<>();
    for (int index = 0; index < tensor.size(); index++) {
      if (tensor.type().isFloatingPoint()) {
        elements.add(Elements.getDouble(tensor, index) + 0.0);
      } else {
        elements.add(Elements.getLong(tensor, index));
      }
    }
    return elements;
  }

  /** Half of the integers are their type's largest, and some floats lie where rounding is hard. */
  private static Tensor random(TensorType type, Random random) {
    Tensor tensor = Tensor.zeros(type.element(), type.shape());
    for (int index = 0; index < tensor.size(); index++) {
      if (type.element().isFloatingPoint()) {
        boolean awkward = random.nextInt(8) == 0;
        Elements.setDouble(
            tensor,
            index,
            awkward ? AWKWARD[random.nextInt(AWKWARD.length)] : 40 * random.nextGaussian());
      } else {
        long any = type.element() == BOOL ? 0 : random.nextLong();
        Elements.setLong(
            tensor, index, random.nextBoolean() ? Elements.highest(type.element()) : any);
      }
    }
    return tensor;
  }

  private static Value input(TestGraph g, ElementType type, int... shape) {
    return g.input(TensorType.of(type, shape));
  }

  private static Value constant(ElementType type, long seed, int... shape) {
    return new Constant("c", random(TensorType.of(type, shape), new Random(seed)));
  }

  private static Value whole(long value) {
    return Constant.longs("c", value);
  }

  private static Value cast(TestGraph g, Value x, ElementType type) {
    return x.type().element() == type ? x : g.node(new Op.Cast(type), x);
  }
}
