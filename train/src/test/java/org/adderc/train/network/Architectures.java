package org.adderc.train.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Op.Binary;
import org.adderc.ir.op.Op.Unary;
import org.adderc.ir.op.Sampling;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Named;

/** Small classifiers, each with one construct between a convolution and a fully connected layer. */
final class Architectures {
  private static final Window SAME = Window.square(3, 1, 1);
  private static final Window POINT = Window.square(1, 1, 0);

  private final List<Named<Graph>> graphs = new ArrayList<>();

  private Architectures() {}

  static List<Named<Graph>> all() {
    Architectures all = new Architectures();
    all.addLayers();
    all.addBranches();
    all.addPools();
    all.addResampling();
    all.addFunctions();
    return all.graphs;
  }

  /** The middle is given 4 channels of 4×4. */
  static Graph around(BiFunction<TestGraph, Value, Value> middle) {
    TestGraph g = new TestGraph(3);
    Value x = g.conv(g.input(1, 2, 4, 4), 4, SAME);
    return g.build(g.dense(g.flatten(middle.apply(g, x)), 3));
  }

  private void add(String name, BiFunction<TestGraph, Value, Value> middle) {
    graphs.add(Named.of(name, around(middle)));
  }

  private void addLayers() {
    add("convolution", (g, x) -> g.relu(g.conv(x, 3, Window.square(3, 2, 1))));
    add("depthwise convolution", (g, x) -> g.conv(x, 4, SAME, 4));
    add("adder layer", (g, x) -> g.adderConv(x, 3, SAME));
    add("grouped adder layer", (g, x) -> g.adderConv(x, 4, Window.square(3, 2, 1), 2));
    add("three terms", (g, x) -> g.adderConv(x, 3, SAME, 1, 3));
    add("grouped terms", (g, x) -> g.adderConv(x, 4, Window.square(3, 2, 1), 2, 2));
    add("fully connected terms", (g, x) -> g.adderConv(g.flatten(x), 2, Window.NONE, 1, 4));
    add(
        "terms in two layers",
        (g, x) -> g.add(g.adderConv(g.adderConv(x, 2, POINT, 1, 2), 4, POINT, 1, 6), x));
    add("fully connected adder layer", (g, x) -> g.adderConv(g.flatten(x), 4, Window.NONE));
    add(
        "one-dimensional layer",
        (g, x) -> g.conv(g.reshape(x, 1, 4, 16), 2, Window.of(new Window.Axis(3, 1, 2, 1, 0))));
    add("pre-activation", (g, x) -> g.relu(g.batchNorm(g.relu(x))));
  }

  private void addBranches() {
    add("residual block", (g, x) -> g.relu(g.add(g.adderConv(x, 4, SAME), x)));
    add("projected shortcut", (g, x) -> g.add(g.conv(x, 3, SAME), g.conv(x, 3, POINT)));
    add("value added to itself", (g, x) -> g.add(x, x));
    add("concatenation", (g, x) -> g.node(new Op.Concat(1), x, g.conv(x, 2, POINT), x));
    add("padded, subsampled shortcut", Architectures::padAndSubsample);
    add(
        "channel shuffle",
        (g, x) -> g.node(new Op.Transpose(List.of(0, 2, 1, 3)), g.reshape(x, 1, 2, 2, 16)));
    add(
        "squeeze and excitation",
        (g, x) ->
            g.binary(Binary.Kind.MUL, x, unary(g, Unary.Kind.SIGMOID, g.globalAveragePool(x))));
    add("attention", (g, x) -> g.node(new Op.MatMul(), g.node(new Op.Softmax(3, false), x), x));
  }

  private void addPools() {
    for (Op.Pool.Kind kind : Op.Pool.Kind.values()) {
      add(kind + " pool", (g, x) -> g.node(new Op.Pool(kind, Window.square(3, 2, 1)), x));
    }
    for (Op.Reduce.Kind kind :
        List.of(Op.Reduce.Kind.SUM, Op.Reduce.Kind.MEAN, Op.Reduce.Kind.MAX, Op.Reduce.Kind.MIN)) {
      add(kind + " along axes", (g, x) -> g.node(new Op.Reduce(kind, List.of(2, 3), false), x));
    }
    add("local response normalisation", (g, x) -> g.node(new Op.Lrn(3, 0.5f, 0.75f, 1), x));
    add("logarithm of a softmax", (g, x) -> g.node(new Op.Softmax(1, true), x));
  }

  private void addResampling() {
    for (Sampling.Mode mode : Sampling.Mode.values()) {
      add(mode + " resize", (g, x) -> resize(g, x, mode, Sampling.Coordinates.HALF_PIXEL, 7, 3));
    }
    add(
        "resize with aligned corners",
        (g, x) -> resize(g, x, Sampling.Mode.LINEAR, Sampling.Coordinates.ALIGN_CORNERS, 4, 8));
    add(
        "transposed convolution",
        (g, x) ->
            g.node(
                new Op.ConvTranspose(Window.square(2, 2, 0), 1, List.of(0, 0)),
                x,
                g.weights(4, 2, 2, 2),
                g.weights(2)));
    add(
        "grouped, padded transposed convolution",
        (g, x) ->
            g.node(
                new Op.ConvTranspose(Window.square(3, 2, 1), 2, List.of(1, 0)),
                x,
                g.weights(4, 3, 3, 3),
                g.weights(6)));
  }

  private static Value resize(
      TestGraph g,
      Value x,
      Sampling.Mode mode,
      Sampling.Coordinates coordinates,
      int height,
      int width) {
    Sampling sampling = new Sampling(mode, coordinates, Sampling.Rounding.FLOOR, -0.75f, false);
    return g.node(new Op.Resize(sampling), x, Constant.longs("sizes", 1, 4, height, width));
  }

  private void addFunctions() {
    add(
        "choice by a comparison",
        (g, x) ->
            g.node(
                new Op.Where(),
                g.binary(Binary.Kind.LESS, x, Constant.scalar("zero", 0)),
                unary(g, Unary.Kind.SIN, x),
                x));
    for (String name : "ABS NEG ERF SIN COS SIGMOID TANH SOFTPLUS HARD_SWISH".split(" ", -1)) {
      add(name, (g, x) -> unary(g, Unary.Kind.valueOf(name), x));
    }
    for (String name : "RECIPROCAL SQRT EXP LOG".split(" ", -1)) {
      add(name, (g, x) -> unary(g, Unary.Kind.valueOf(name), positive(g, x)));
    }
    for (Op.Activation.Kind kind : Op.Activation.Kind.values()) {
      float beta = kind == Op.Activation.Kind.HARD_SIGMOID ? 0.5f : 0;
      add(kind.name(), (g, x) -> g.node(new Op.Activation(kind, 0.3f, beta), x));
    }
    for (String name : "SUB DIV MIN MAX PRELU".split(" ", -1)) {
      add(name, (g, x) -> g.binary(Binary.Kind.valueOf(name), x, positive(g, g.conv(x, 1, POINT))));
    }
    add("POW", (g, x) -> g.binary(Binary.Kind.POW, positive(g, x), unary(g, Unary.Kind.SIN, x)));
    add("constant operand", (g, x) -> g.binary(Binary.Kind.PRELU, x, g.weights(4, 1, 1)));
    add(
        "ReLU6 after no layer",
        (g, x) -> g.node(new Op.Clamp(0, 0.6f), unary(g, Unary.Kind.TANH, x)));
  }

  private static Value padAndSubsample(TestGraph g, Value x) {
    Op everyOther = new Op.Slice(List.of(2, 3), List.of(2, 2));
    Value small = g.node(everyOther, x, Constant.longs("from", 0, 0), Constant.longs("to", 4, 4));
    Constant pads = Constant.longs("pads", 0, 1, 0, 0, 0, 1, 0, 0);
    return g.node(new Op.Pad(Op.Pad.Mode.CONSTANT), small, pads, Constant.scalar("fill", 0.5f));
  }

  private static Value positive(TestGraph g, Value x) {
    return g.add(unary(g, Unary.Kind.SIGMOID, x), Constant.scalar("half", 0.5f));
  }

  private static Value unary(TestGraph g, Unary.Kind kind, Value x) {
    return g.node(new Unary(kind), x);
  }
}
