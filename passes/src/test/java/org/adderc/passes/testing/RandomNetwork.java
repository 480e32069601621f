package org.adderc.passes.testing;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.adderc.core.ElementType;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Terms;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.TestGraph;
import org.adderc.ir.type.Dim;
import org.adderc.ir.type.Elements;

/**
 * A small random network, made of the idioms that passes look for and of near misses. Any value may
 * be read twice or be an output, which a pass has to notice.
 */
public final class RandomNetwork {
  private final Random random;
  private final TestGraph g;
  private final Spelling s;
  private final List<Value> made = new ArrayList<>();

  private RandomNetwork(long seed) {
    random = new Random(seed);
    g = new TestGraph(seed);
    s = new Spelling(g);
  }

  public static Graph of(long seed) {
    return new RandomNetwork(seed).build();
  }

  private Graph build() {
    Value x = g.input(pick(-1, 1, 2), between(1, 4), between(3, 6), between(3, 6));
    for (int steps = between(2, 7); steps > 0; steps--) {
      x = kept(step(x));
    }
    Set<Value> outputs = new LinkedHashSet<>(List.of(head(x)));
    if (random.nextInt(3) == 0) {
      outputs.add(made.get(random.nextInt(made.size())));
    }
    return Terms.split(g.build(outputs.toArray(Value[]::new)), RandomNetwork::rows);
  }

  /** From one N×C×H×W value to another. */
  private Value step(Value x) {
    return switch (random.nextInt(13)) {
      case 0, 1 -> affine(kept(layer(x)));
      case 2 -> affine(kept(affine(x)));
      case 3 -> clamp(kept(clamp(kept(layer(x)))));
      case 4 -> clamp(kept(residual(x)));
      case 5 -> layer(kept(padded(x)));
      case 6, 7 -> s.transpose(channelsLast(kept(s.transpose(x, 0, 2, 3, 1))), 0, 3, 1, 2);
      case 8 -> noOp(x);
      case 9 -> throughMatrix(x);
      case 10 -> spelledAdder(x);
      case 11 -> s.slice(kept(s.slice(x, between(1, 3), 0, 9, 2)), between(1, 3), -1, -9, -2);
      default -> g.maxPool(x, same(2, between(1, 2)));
    };
  }

  private Value head(Value x) {
    int features = (int) x.type().withDim(0, Dim.of(1)).size();
    return switch (random.nextInt(5)) {
      case 0 -> g.dense(g.flatten(kept(s.transpose(x, 0, 2, 3, 1))), 3);
      case 1 -> {
        Value product = g.node(new Op.MatMul(), s.viewByBatch(x, -1), g.weights(features, 3));
        yield g.add(g.weights(3), kept(product));
      }
      case 2 -> g.flatten(kept(g.adderConv(g.globalAveragePool(x), 3, Window.square(1, 1, 0))));
      case 3 -> s.transpose(g.globalAveragePool(x), 0, 2, 3, 1);
      default -> x;
    };
  }

  private Value layer(Value x) {
    int group = channels(x) % 2 == 0 ? between(1, 2) : 1;
    int filters = group * between(1, 3);
    return switch (random.nextInt(6)) {
      case 0 -> g.conv(x, filters, same(between(1, 3), between(1, 2)), group);
      case 1, 2 -> g.conv(x, filters, window(), group);
      case 3 -> {
        Op op = new Op.ConvTranspose(Window.square(2, 1, 0), group, List.of(0, 0));
        yield g.node(op, x, g.weights(channels(x), filters / group, 2, 2), g.weights(filters));
      }
      default -> g.adderConv(x, filters, window(), group, pick(1, 1, 2, 3));
    };
  }

  private Value spelledAdder(Value x) {
    Window window = window();
    Constant weights =
        g.weights(between(1, 3), channels(x), window.axis(0).kernel(), window.axis(1).kernel());
    return s.authorsAdder(x, weights, window);
  }

  private Value affine(Value x) {
    int[] shape =
        pick(new int[] {channels(x), 1, 1}, new int[0], new int[] {x.type().dimension(3)});
    Constant operand = new Constant("operand", g.uniform(0.5f, 2, shape));
    Op.Binary.Kind kind = pick(Op.Binary.Kind.ADD, Op.Binary.Kind.SUB, Op.Binary.Kind.MUL);
    return switch (random.nextInt(5)) {
      case 0 -> g.batchNorm(x);
      case 1 -> s.unary(Op.Unary.Kind.NEG, x);
      case 2 -> g.binary(Op.Binary.Kind.DIV, x, operand);
      case 3 -> g.binary(kind, operand, x);
      default -> g.binary(kind, x, s.unary(Op.Unary.Kind.SQRT, operand));
    };
  }

  /** Its limits may cross. */
  private Value clamp(Value x) {
    Op limits = new Op.Clamp(random.nextFloat(-2, 0.5f), random.nextFloat(0, 2));
    return g.node(pick(Op.Clamp.RELU, limits), x);
  }

  private Value residual(Value x) {
    Value branch = kept(g.adderConv(x, channels(x), Window.square(3, 1, 1)));
    Value shortcut = pick(x, x, branch, g.globalAveragePool(x));
    return random.nextBoolean() ? g.add(branch, shortcut) : g.add(shortcut, branch);
  }

  private Value padded(Value x) {
    int crop = x.type().dimension(3) > 1 ? pick(0, 0, -1) : 0;
    return s.pad(x, pick(0, 0, 1), 0, pick(0, 0, 1), between(0, 2), crop, 0, 0, 1, between(0, 1));
  }

  /** From one N×H×W×C value to another. */
  private Value channelsLast(Value x) {
    Value result =
        switch (random.nextInt(8)) {
          case 0 -> g.add(x, g.weights(x.type().dimension(3)));
          case 1 -> s.concat(between(1, 3), x, g.relu(x));
          case 2 -> g.node(new Op.Softmax(between(1, 3), false), x);
          case 3 -> s.slice(x, between(1, 3), 0, 9, 2);
          case 4 -> s.pad(x, 1, 0, 1, 0, 0, 0, 0, 2, 1);
          case 5 -> g.node(new Op.Tile(), x, Constant.longs("repeats", 1, 2, 1, 1));
          case 6 -> g.node(new Op.MatMul(), x, g.weights(x.type().dimension(3), 2));
          default -> {
            Op largest = new Op.Reduce(Op.Reduce.Kind.MAX, List.of(between(1, 3)), true);
            yield g.add(x, g.node(largest, x));
          }
        };
    return random.nextInt(3) == 0 ? channelsLast(kept(result)) : result;
  }

  private Value noOp(Value x) {
    return switch (random.nextInt(5)) {
      case 0 -> s.slice(x, 2, pick(0, -99), pick(1, 99), 1);
      case 1 -> g.binary(pick(Op.Binary.Kind.MUL, Op.Binary.Kind.ADD), x, Constant.scalar("1", 1));
      case 2 -> s.concat(1, x);
      case 3 -> {
        Value wide = g.node(new Op.Cast(ElementType.FLOAT64), x);
        yield g.node(new Op.Cast(ElementType.FLOAT32), wide);
      }
      default -> g.node(new Op.Squeeze(List.of(2)), kept(s.unsqueeze(x, 2)));
    };
  }

  /** Transposes around views, which put the elements back only if height and width stay so. */
  private Value throughMatrix(Value x) {
    int height = x.type().dimension(2);
    int width = x.type().dimension(3);
    Value matrix = kept(g.reshape(s.transpose(x, 0, 2, 3, 1), -1, channels(x)));
    return random.nextBoolean()
        ? s.transpose(g.reshape(matrix, -1, height, width, channels(x)), 0, 3, 1, 2)
        : s.transpose(g.reshape(matrix, -1, width, height, channels(x)), 0, 3, 2, 1);
  }

  /** Padded enough to fit any input. */
  private Window window() {
    return Window.of(axis(), axis());
  }

  private Window.Axis axis() {
    int kernel = between(1, 3);
    int dilation = between(1, 2);
    int reach = (kernel - 1) * dilation;
    int begin = between(0, reach);
    return new Window.Axis(kernel, between(1, 2), dilation, begin, reach - begin);
  }

  private Window same(int kernel, int stride) {
    Window.Padding padding = pick(Window.Padding.SAME_UPPER, Window.Padding.SAME_LOWER);
    return new Window(Window.square(kernel, stride, 0).axes(), padding, false);
  }

  private Value kept(Value value) {
    made.add(value);
    return value;
  }

  private static int channels(Value x) {
    return x.type().dimension(1);
  }

  private int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Value rows(String name, Tensor weights, int term, int terms) {
    int[] shape = weights.shape();
    shape[0] /= terms;
    Tensor rows = Tensor.zeros(weights.type(), shape);
    int patch = rows.size() / shape[0];
    for (int filter = 0; filter < shape[0]; filter++) {
      Elements.copy(weights, (filter * terms + term) * patch, rows, filter * patch, patch);
    }
    return new Constant(name, rows);
  }
}
