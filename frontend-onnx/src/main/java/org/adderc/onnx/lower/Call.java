package org.adderc.onnx.lower;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adderc.core.ElementType;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.Limits;
import org.adderc.ir.type.TensorType;
import org.adderc.onnx.format.AttributeType;
import org.adderc.onnx.proto.AttributeProto;
import org.adderc.onnx.proto.NodeProto;

/** One ONNX node being imported: what it was given, and the means to build its IR nodes. */
public final class Call {
  private final Emitter emitter;
  private final NodeProto node;
  private final String name;
  private final int opset;
  private final List<Optional<Value>> inputs;
  private final Attributes attributes;
  private boolean nameUsed;

  public Call(
      Emitter emitter,
      NodeProto node,
      String name,
      int opset,
      List<Optional<Value>> inputs,
      Map<String, AttributeProto> attributes) {
    this.emitter = emitter;
    this.node = node;
    this.name = name;
    this.opset = opset;
    this.inputs = inputs;
    this.attributes = new Attributes(this, attributes);
  }

  private Call(Call outer, int opset, List<Optional<Value>> inputs) {
    this.emitter = outer.emitter;
    this.node = outer.node;
    this.name = outer.name;
    this.opset = opset;
    this.inputs = inputs;
    this.attributes = outer.attributes;
  }

  /** Imports the node as a standard operator on other inputs, with its own name and attributes. */
  Value as(String operator, int atOpset, List<Value> otherInputs) {
    Call inner = new Call(this, atOpset, otherInputs.stream().map(Optional::of).toList());
    nameUsed = true;
    return Operators.find(operator).orElseThrow().importer().apply(inner).getFirst();
  }

  int inputCount() {
    return inputs.size();
  }

  /** Returns the node's results, or as many of the first ones as adderc computes. */
  public List<Value> lower(Operator operator) {
    List<Value> results = operator.importer().apply(this);
    attributes.requireAllRead();
    return results;
  }

  public Attributes attributes() {
    return attributes;
  }

  int opset() {
    return opset;
  }

  String name() {
    return name;
  }

  int outputCount() {
    return node.getOutputCount();
  }

  boolean usesOutput(int index) {
    return index < outputCount() && !node.getOutput(index).isEmpty();
  }

  /** Whether an optional input is there, and is not the empty tensor that stands for none. */
  boolean isGiven(int index) {
    return hasInput(index) && !exactInput(index).type().dims().contains(Dim.of(0));
  }

  Value widen(Value value) {
    return emitter.widen(value);
  }

  boolean hasInput(int index) {
    return index < inputs.size() && inputs.get(index).isPresent();
  }

  /** An input, as float32 if it has any float type. */
  public Value input(int index) {
    return emitter.widen(exactInput(index));
  }

  /** An input in the type that it has in the file. */
  Value exactInput(int index) {
    if (!hasInput(index)) {
      throw invalid("it lacks its input number " + (index + 1));
    }
    return inputs.get(index).orElseThrow();
  }

  /** All inputs, of which there is at least one. */
  List<Value> inputs() {
    return IntStream.range(0, Math.max(1, inputs.size())).mapToObj(this::input).toList();
  }

  /** The rank of the first input. */
  int rank() {
    return exactInput(0).type().rank();
  }

  /** An input that has to be known now. Its role names it in the refusal. */
  Tensor constant(int index, String role) {
    if (input(index) instanceof Constant constant) {
      return constant.tensor();
    }
    throw unsupported("computing its " + role + " while the model runs");
  }

  /** The length of an axis that has to be known now. */
  int length(Value value, int axis) {
    if (axis >= value.type().rank()) {
      throw invalid("its input " + value + " has too few axes");
    }
    if (!value.type().isFixed(axis)) {
      throw unsupported("a dynamic axis " + axis + " in " + value);
    }
    return value.type().dimension(axis);
  }

  /** An axis that may count from the end, as one that counts from the start. */
  int axis(long axis, int rank) {
    if (axis < -rank || axis >= rank) {
      throw invalid("axis %d is outside a tensor of %d axes".formatted(axis, rank));
    }
    return (int) (axis < 0 ? axis + rank : axis);
  }

  List<Integer> axes(long[] axes, int rank) {
    Limits.checkRank(subject(), axes.length);
    return Arrays.stream(axes).mapToObj(axis -> axis(axis, rank)).toList();
  }

  /** A list that older opsets give as an attribute, and newer ones as an input. */
  Optional<Value> list(String attribute, int input) {
    if (attributes.has(attribute)) {
      return Optional.of(longs(attributes.longs(attribute)));
    }
    return hasInput(input) ? Optional.of(cast(input(input), ElementType.INT64)) : Optional.empty();
  }

  int toInt(long value, String role) {
    if (value != (int) value) {
      throw invalid("%d is out of range for its %s".formatted(value, role));
    }
    return (int) value;
  }

  Constant tensorAttribute(String attribute) {
    return new Constant(
        name, emitter.decode(attributes.get(attribute, AttributeType.TENSOR).getT()));
  }

  /** Zeros, for a table that the importer fills. */
  Tensor allocate(TensorType type) {
    return emitter.allocate(subject(), type);
  }

  Constant longs(long... values) {
    return Constant.longs(name + "/constant", values);
  }

  Constant longs(List<Integer> values) {
    return longs(values.stream().mapToLong(Integer::longValue).toArray());
  }

  Constant scalar(ElementType element, double value) {
    Tensor tensor = Tensor.zeros(element);
    Elements.setDouble(tensor, 0, value);
    return new Constant(name + "/constant", tensor);
  }

  /** A scalar of another value's type. */
  Constant like(Value other, double value) {
    return scalar(other.type().element(), value);
  }

  /** Builds the node that bears the ONNX node's name and documentation. */
  Value result(Op op, Value... operands) {
    return result(op, List.of(operands));
  }

  Value result(Op op, List<Value> operands) {
    String own = nameUsed ? emitter.claim(name) : name;
    nameUsed = true;
    return emitter.emit(own, node.getDocString(), op, operands);
  }

  Value result(Op.Binary.Kind kind, Value a, Value b) {
    return result(new Op.Binary(kind), a, b);
  }

  /** Builds a node on the way to the result. */
  Value step(Op op, Value... operands) {
    String label = op.getClass().getSimpleName().toLowerCase(Locale.ROOT);
    return emitter.emit(emitter.claim(name + "/" + label), "", op, List.of(operands));
  }

  Value step(Op.Unary.Kind kind, Value x) {
    return step(new Op.Unary(kind), x);
  }

  Value step(Op.Binary.Kind kind, Value a, Value b) {
    return step(new Op.Binary(kind), a, b);
  }

  Value step(Op.Binary.Kind kind, Value a, double b) {
    return step(kind, a, like(a, b));
  }

  Value cast(Value x, ElementType element) {
    return x.type().element() == element ? x : step(new Op.Cast(element), x);
  }

  Value reshape(Value x, long... shape) {
    return step(new Op.Reshape(false), x, longs(shape));
  }

  Value shapeOf(Value x) {
    return step(new Op.Shape(), x);
  }

  /** The lengths of a run of a value's axes, as a vector. */
  Value lengths(Value x, int from, int to) {
    return step(new Op.Gather(0), shapeOf(x), longs(LongStream.range(from, to).toArray()));
  }

  /** One entry of a vector, as a scalar. */
  Value entry(Value vector, int index) {
    return step(new Op.Gather(0), vector, scalar(ElementType.INT64, index));
  }

  /** Vectors, end to end. */
  Value join(Value... vectors) {
    return step(new Op.Concat(0), vectors);
  }

  public InvalidModelException invalid(String problem) {
    return new InvalidModelException(subject() + ": " + problem);
  }

  public UnsupportedModelException unsupported(String what) {
    return new UnsupportedModelException(
        subject() + ": " + what + " is unsupported; export the model without it");
  }

  String subject() {
    return node.getOpType() + " node '" + name + "'";
  }
}
