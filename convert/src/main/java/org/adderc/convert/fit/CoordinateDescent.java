package org.adderc.convert.fit;

import java.util.ArrayList;
import java.util.List;
import org.adderc.cpu.matrix.PickedRows;

/**
 * Improves the options of a few filters, one input at a time, on the exact squared error.
 *
 * <p>A filter's residual is its target ÷ scale + its distance. The covariances of an input's
 * responses with the residual, and with each other, price every option on that input's menu.
 */
final class CoordinateDescent {
  /** The most filters that one descent takes. */
  static final int FILTERS = PickedRows.WIDTH;

  /**
   * With few patches per input, descent would learn the patches by heart. So each weight also pays
   * for straying from its regressed slope: this share of that error, for each input per patch.
   */
  private static final double SCARCITY_PRIOR = 1;

  private final Alphabet alphabet;
  private final Responses[] responses;
  private final Menu[] menus;
  private final Weights linear;
  private final Span filters;
  private final float[] scales;
  private final byte[][] options;
  private final float prior;

  /** By patch, then by filter. */
  private final float[] targets;

  private final int patches;
  private final PickedRows residuals;
  private final double[] residualMeans;

  /** How much of its target each residual holds. */
  private final float[] targetShares;

  private final float[] line = PickedRows.newLine();

  /** By filter and level, for the input at hand. */
  private final float[][] products;

  private final float[][] moves;

  /** Starts from choices that it then updates in place. */
  CoordinateDescent(
      Alphabet alphabet,
      Responses[] responses,
      Menu[] menus,
      Weights linear,
      Centred allTargets,
      Span filters,
      Rounding.Choices choices) {
    this.alphabet = alphabet;
    this.responses = responses;
    this.menus = menus;
    this.linear = linear;
    this.filters = filters;
    this.scales = choices.scales;
    this.options = choices.options;
    patches = allTargets.patches();
    prior = (float) (SCARCITY_PRIOR * menus.length / patches);
    targets = allTargets.values().byPatch(filters);
    residuals = new PickedRows(patches);
    residualMeans = new double[filters.size()];
    targetShares = new float[filters.size()];
    products = new float[filters.size()][Levels.COUNT];
    moves = new float[filters.size()][Levels.COUNT];
    for (int input = 0; input < menus.length; input++) {
      for (int filter = 0; filter < filters.size(); filter++) {
        alphabet.addShares(symbol(filter, input), 1, moves[filter]);
      }
      applyMoves(input);
    }
  }

  /** The symbol of a weight, by its filter's place among these. */
  int symbol(int filter, int input) {
    return menus[input].symbol(options[filter][input]);
  }

  /** Visits every weight once. The residuals hold their targets once {@link #rescale} has run. */
  void sweep() {
    for (int input = 0; input < menus.length; input++) {
      responses[input].correlate(residuals, line, products);
      boolean moved = false;
      for (int filter = 0; filter < filters.size(); filter++) {
        moved |= moveToBestOption(filter, input);
      }
      if (moved) {
        applyMoves(input);
      }
    }
  }

  private boolean moveToBestOption(int filter, int input) {
    Menu menu = menus[input];
    float[] means = responses[input].means();
    float[][] covariances = responses[input].covariances();
    int old = symbol(filter, input);
    float slope = linear.get(filters.start() + filter, input) / scales[filter];
    float[] pulls = products[filter];
    for (int level = 0; level < Levels.COUNT; level++) {
      float withResidual = pulls[level] - means[level] * (float) residualMeans[filter];
      float withOthers = withResidual - alphabet.mix(old, covariances[level]);
      pulls[level] = withOthers + prior * slope * covariances[0][level];
    }
    int best = options[filter][input];
    float leastCost = cost(menu, best, pulls);
    for (int option = 0; option < menu.size(); option++) {
      float cost = cost(menu, option, pulls);
      if (cost < leastCost) {
        leastCost = cost;
        best = option;
      }
    }
    if (best == options[filter][input]) {
      return false;
    }
    options[filter][input] = (byte) best;
    alphabet.addShares(old, -1, moves[filter]);
    alphabet.addShares(menu.symbol(best), 1, moves[filter]);
    return true;
  }

  private float cost(Menu menu, int option, float[] pulls) {
    return (1 + prior) * menu.variance(option) + 2 * alphabet.mix(menu.symbol(option), pulls);
  }

  private void applyMoves(int input) {
    responses[input].addTo(residuals, line, moves);
    float[] means = responses[input].means();
    for (int filter = 0; filter < filters.size(); filter++) {
      for (int level = 0; level < Levels.COUNT; level++) {
        residualMeans[filter] += moves[filter][level] * means[level];
        moves[filter][level] = 0;
      }
    }
  }

  /** The least-squares scale of a filter's present distance, and the variance that it explains. */
  record Scaling(float scale, double explained) {}

  /** Fits each scale by least squares. One that would not be positive is reported but not taken. */
  List<Scaling> rescale() {
    int width = filters.size();
    double[] squares = new double[width];
    double[] withTargets = new double[width];
    for (int patch = 0; patch < patches; patch++) {
      for (int filter = 0; filter < width; filter++) {
        float target = targets[patch * width + filter];
        double distance =
            residuals.get(patch, filter) - residualMeans[filter] - targetShares[filter] * target;
        residuals.set(patch, filter, (float) distance);
        squares[filter] += distance * distance;
        withTargets[filter] += distance * target;
      }
    }
    List<Scaling> scalings = new ArrayList<>();
    for (int filter = 0; filter < width; filter++) {
      float scale = squares[filter] > 0 ? (float) (-withTargets[filter] / squares[filter]) : 0;
      scalings.add(new Scaling(scale, -scale * withTargets[filter] / patches));
      scales[filter] = scale >= Float.MIN_NORMAL ? scale : scales[filter];
      targetShares[filter] = 1 / scales[filter];
      residualMeans[filter] = 0;
    }
    addTargets();
    return scalings;
  }

  private void addTargets() {
    int width = filters.size();
    for (int patch = 0; patch < patches; patch++) {
      for (int filter = 0; filter < width; filter++) {
        float share = targetShares[filter] * targets[patch * width + filter];
        residuals.set(patch, filter, residuals.get(patch, filter) + share);
      }
    }
  }
}
