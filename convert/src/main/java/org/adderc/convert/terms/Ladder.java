package org.adderc.convert.terms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Ways to spread terms over a model's layers, from the cheapest to the most faithful. Each rung
 * gives one more term to the layer where that removes the most harm for each addition.
 */
public final class Ladder {
  /** Each term leaves about this share of a layer's squared error. */
  private static final double LEFT_BY_A_TERM = 0.3;

  /** Terms are of no use once all that more could do is to remove this share of the harm. */
  private static final double NEGLIGIBLE = 0.1;

  /**
   * What is known of a layer.
   *
   * @param work the pairs of an input and a weight that one term meets
   * @param bytes of one term's weights
   * @param harm to the model's outputs, if this layer alone is converted, with {@code terms} terms
   */
  public record Layer(String name, long work, long bytes, double harm, int terms) {
    double harmWith(int count) {
      return harm * Math.pow(LEFT_BY_A_TERM, count - terms);
    }
  }

  /**
   * One way.
   *
   * @param terms by the layer's name. One that is not listed stays a convolution.
   * @param harm the sum of the layers' own
   */
  public record Rung(Map<String, Integer> terms, double harm) {}

  private final List<Rung> rungs;
  private final int lastOfTerms;
  private final boolean cutShort;

  private Ladder(List<Rung> rungs, int lastOfTerms, boolean cutShort) {
    this.rungs = List.copyOf(rungs);
    this.lastOfTerms = lastOfTerms;
    this.cutShort = cutShort;
  }

  /**
   * From the fewest terms in every layer to the most, as far as their weights fit in some bytes.
   */
  public static Ladder of(List<Layer> layers, int fewest, int most, long mostBytes) {
    Map<String, Integer> terms = new HashMap<>();
    layers.forEach(layer -> terms.put(layer.name(), fewest));
    List<Rung> rungs = new ArrayList<>(List.of(rung(layers, terms)));
    long bytes = layers.stream().mapToLong(layer -> layer.bytes() * fewest).sum();
    boolean cutShort = false;
    for (Step step : steps(layers, fewest, most)) {
      if (bytes + step.layer().bytes() > mostBytes) {
        cutShort = true;
      } else {
        bytes += step.layer().bytes();
        terms.put(step.layer().name(), step.terms());
        rungs.add(rung(layers, terms));
      }
    }
    return new Ladder(rungs, rungs.size() - 1, cutShort);
  }

  private record Step(Layer layer, int terms) {
    double gain() {
      return (layer.harmWith(terms - 1) - layer.harmWith(terms)) / Math.max(1, layer.work());
    }
  }

  private static List<Step> steps(List<Layer> layers, int fewest, int most) {
    return layers.stream()
        .flatMap(
            layer ->
                IntStream.rangeClosed(fewest + 1, most).mapToObj(terms -> new Step(layer, terms)))
        .filter(step -> step.gain() > 0)
        .sorted(Comparator.comparingDouble(Step::gain).reversed())
        .toList();
  }

  /** The same, but ending where more terms would no longer matter. */
  public Ladder whileUseful() {
    int last = firstWithin(rungs.getLast().harm() / (1 - NEGLIGIBLE));
    return new Ladder(rungs.subList(0, last + 1), last, cutShort);
  }

  /** The same, going on to keep layers as convolutions, the most harmful for their work first. */
  public Ladder thenKeeping(List<Layer> layers) {
    Map<String, Integer> terms = new HashMap<>(rungs.getLast().terms());
    List<Layer> worstFirst = new ArrayList<>(layers);
    worstFirst.sort(
        Comparator.comparingDouble(layer -> -harm(layer, terms) / Math.max(1, layer.work())));
    List<Rung> longer = new ArrayList<>(rungs);
    for (Layer layer : worstFirst) {
      terms.remove(layer.name());
      longer.add(rung(layers, terms));
    }
    return new Ladder(longer, lastOfTerms, cutShort);
  }

  private static Rung rung(List<Layer> layers, Map<String, Integer> terms) {
    return new Rung(
        Map.copyOf(terms), layers.stream().mapToDouble(layer -> harm(layer, terms)).sum());
  }

  private static double harm(Layer layer, Map<String, Integer> terms) {
    Integer count = terms.get(layer.name());
    return count == null ? 0 : layer.harmWith(count);
  }

  public List<Rung> rungs() {
    return rungs;
  }

  /** Whether some layer could not have a term, for lack of bytes. */
  public boolean isCutShort() {
    return cutShort;
  }

  /** The last rung on which every layer is converted. */
  int lastOfTerms() {
    return lastOfTerms;
  }

  /** The first rung with at most this harm, or else the last. */
  int firstWithin(double harm) {
    return IntStream.range(0, rungs.size())
        .filter(rung -> rungs.get(rung).harm() <= harm)
        .findFirst()
        .orElse(rungs.size() - 1);
  }
}
