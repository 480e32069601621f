package org.adderc.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** The same layers' weights in both models, as filters and as histograms. */
final class WeightPictures {
  private static final int MOST_FILTERS = 24;
  private static final int FILTERS_PER_ROW = 8;
  private static final int LARGEST_FILTER = 256;
  private static final int TILE = 50;
  private static final int GAP = 6;

  private static final int BINS = 48;
  private static final int HISTOGRAM_HEIGHT = 190;
  private static final int MOST_WEIGHTS_COUNTED = 1 << 18;

  /** Left out at each end of a histogram, where one outlier would squeeze all the rest. */
  private static final double TAIL = 0.005;

  private record Layer(String name, boolean adder, Filters before, Filters after) {}

  /** A layer's weights, which have a row for each term of each filter. */
  private record Filters(Tensor rows, int terms) {
    static Filters of(Node layer) {
      return new Filters(layer.constant(1), ((Op.Layer) layer.op()).terms());
    }

    int[] shape() {
      int[] shape = rows.shape();
      shape[0] /= terms;
      return shape;
    }

    String caption(Side side) {
      return terms == 1 ? side.label() : "%s, the first of %d terms".formatted(side.label(), terms);
    }
  }

  private final Side before;
  private final Side after;
  private final List<Layer> layers;

  /** Shows adder layers, or any layers where there are none. */
  WeightPictures(Side before, Side after) {
    this.before = before;
    this.after = after;
    List<Layer> all = pairs(before, after);
    List<Layer> adders = all.stream().filter(Layer::adder).toList();
    this.layers = adders.isEmpty() ? all : adders;
  }

  Optional<Html> filters() {
    return layers.stream().filter(WeightPictures::isDrawable).findFirst().map(this::filters);
  }

  Optional<Html> histograms() {
    if (layers.isEmpty()) {
      return Optional.empty();
    }
    Html section =
        Markup.section(
            "weights",
            "Weights",
            "The share of weights in each bin, in per cent, without the outer 0.5% at each end. An adder weight is subtracted from an activation, so it has the activations' scale.");
    for (Layer layer : Stream.of(layers.getFirst(), layers.getLast()).distinct().toList()) {
      section.add(
          Markup.figures(
              histogram(before.label() + ": " + layer.name(), layer.before().rows(), "before"),
              histogram(after.label() + ": " + layer.name(), layer.after().rows(), "after")));
    }
    return Optional.of(section);
  }

  private static List<Layer> pairs(Side before, Side after) {
    Map<String, Filters> originals = new HashMap<>();
    weightedLayers(before).forEach(node -> originals.put(node.name(), Filters.of(node)));
    List<Layer> pairs = new ArrayList<>();
    for (Node node : weightedLayers(after)) {
      Filters original = originals.get(node.name());
      if (original != null && Arrays.equals(original.shape(), Filters.of(node).shape())) {
        boolean adder = node.op() instanceof Op.AdderConv;
        pairs.add(new Layer(node.name(), adder, original, Filters.of(node)));
      }
    }
    return pairs;
  }

  private static List<Node> weightedLayers(Side side) {
    return side.graph().nodes().stream()
        .filter(node -> node.op() instanceof Op.Layer && node.isConstantFrom(1))
        .toList();
  }

  private static boolean isDrawable(Layer layer) {
    Tensor weights = layer.after().rows();
    int taps = weights.rank() == 4 ? weights.dimension(2) * weights.dimension(3) : 1;
    return taps > 1 && taps <= LARGEST_FILTER;
  }

  private Html filters(Layer layer) {
    return Markup.section(
            "filters",
            "Filters",
            "The first filters of %s, on their first input channel. Each goes from black at its lowest weight to white at its highest."
                .formatted(layer.name()))
        .add(
            Markup.figures(
                Markup.figure(layer.before().caption(before), tiles(layer.before())),
                Markup.figure(layer.after().caption(after), tiles(layer.after()))));
  }

  private static Html tiles(Filters filters) {
    int count = Math.min(MOST_FILTERS, filters.shape()[0]);
    int rows = Math.ceilDiv(count, FILTERS_PER_ROW);
    int pitch = TILE + GAP;
    Html svg = Markup.picture("filters", FILTERS_PER_ROW * pitch - GAP, rows * pitch - GAP);
    for (int filter = 0; filter < count; filter++) {
      int row = filter / FILTERS_PER_ROW;
      int firstTerm = filter * filters.terms();
      svg.add(tile(filters.rows(), firstTerm, filter % FILTERS_PER_ROW * pitch, row * pitch));
    }
    return svg.styled("tiles");
  }

  private static Html tile(Tensor weights, int filter, int left, int top) {
    int width = weights.dimension(3);
    int height = weights.dimension(2);
    int first = filter * (weights.size() / weights.dimension(0));
    double[] taps =
        IntStream.range(first, first + width * height)
            .mapToDouble(index -> Elements.getDouble(weights, index))
            .toArray();
    Axis range = Axis.covering(Arrays.stream(taps));
    String place =
        "translate(%s %s) scale(%s)".formatted(left, top, (float) TILE / Math.max(width, height));
    Html tile = Html.element("g").set("transform", place);
    for (int tap = 0; tap < taps.length; tap++) {
      int grey = Math.clamp(Math.round(255 * range.share(taps[tap])), 0, 255);
      int row = tap / width;
      tile.add(
          Markup.rectangle(tap % width, row, 1, 1).set("fill", "#%06x".formatted(grey * 0x010101)));
    }
    return tile.add(Markup.rectangle(0, 0, width, height).styled("frame"));
  }

  private static Html histogram(String caption, Tensor weights, String cssClass) {
    double[] sorted = sample(weights).filter(Double::isFinite).sorted().toArray();
    int tail = (int) (TAIL * sorted.length);
    Axis range = Axis.covering(Arrays.stream(sorted, tail, sorted.length - tail));
    double[] percents = new double[BINS];
    for (int i = tail; i < sorted.length - tail; i++) {
      percents[Math.min(BINS - 1, (int) (BINS * range.share(sorted[i])))] += 100.0 / sorted.length;
    }
    Axis up = Axis.covering(DoubleStream.concat(DoubleStream.of(0), Arrays.stream(percents)));
    Plot plot = new Plot("histogram of weights", HISTOGRAM_HEIGHT, range, up, "weight");
    double width = (range.high() - range.low()) / BINS;
    for (int bin = 0; bin < BINS; bin++) {
      double from = range.low() + bin * width;
      plot.bar(from, from + 0.88 * width, percents[bin], cssClass);
    }
    return Markup.figure(caption, plot.toHtml());
  }

  /** Every weight, or a random choice: a regular one would keep meeting the same taps. */
  private static DoubleStream sample(Tensor weights) {
    IntStream indices =
        weights.size() <= MOST_WEIGHTS_COUNTED
            ? IntStream.range(0, weights.size())
            : new SplittableRandom(0).ints(MOST_WEIGHTS_COUNTED, 0, weights.size());
    return indices.mapToDouble(index -> Elements.getDouble(weights, index));
  }
}
