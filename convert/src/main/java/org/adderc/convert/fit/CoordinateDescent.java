package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;
import org.adderc.cpu.matrix.Matrix;
import org.adderc.cpu.matrix.MatrixProduct;

/**
 * Improves a choice of levels, one weight at a time, on the exact squared error.
 *
 * <p>A filter's residual is its target ÷ scale + its distance. For a block of inputs, one matrix
 * product gives the covariance of every response with every residual. Those, with the covariances
 * among the responses, price any move within the block without another look at the patches.
 */
final class CoordinateDescent {
  private static final int PRODUCT_TILE = 256;
  private static final int CHOICE_TILE = 16;
  private static final int PASSES_PER_BLOCK = 2;

  /**
   * With few patches per input, descent would learn the patches by heart. So each weight also pays
   * for straying from its regressed slope: this share of that error, for each input per patch.
   */
  private static final double SCARCITY_PRIOR = 1;

  private final Responses responses;
  private final Levels levels;
  private final Centred targets;
  private final Weights linear;
  private final float[] scales;
  private final byte[][] choices;
  private final Tasks tasks;
  private final float prior;
  private final PatchMatrix residuals;
  private final Responses.Scratch[] scratch;
  private final List<Span> productTiles;
  private final List<Span> choiceTiles;

  /** By chunk: filters × responses of the current block. */
  private final float[][] products;

  /** By filter: the levels that the residuals still hold for the block chosen last. */
  private final byte[][] superseded;

  /** Starts from scales and choices, both of which it then updates in place. */
  CoordinateDescent(
      Responses responses,
      Centred targets,
      Weights linear,
      float[] scales,
      byte[][] choices,
      Tasks tasks) {
    this.responses = responses;
    this.levels = responses.levels();
    this.targets = targets;
    this.linear = linear;
    this.scales = scales;
    this.choices = choices;
    this.tasks = tasks;
    int filters = targets.rows();
    int blockSize = responses.blocks().getFirst().size();
    prior = (float) (SCARCITY_PRIOR * choices[0].length / targets.patches());
    residuals = new PatchMatrix(filters, targets.patches());
    scratch = responses.newScratch(tasks);
    productTiles = Span.upTo(filters).splitEvenly(PRODUCT_TILE);
    choiceTiles = Span.upTo(filters).split(CHOICE_TILE);
    products = new float[residuals.chunks()][filters * blockSize * Levels.COUNT];
    superseded = new byte[filters][blockSize];
    forEachPiece(this::addDistances);
    tasks.forEach(filters, (_, f) -> residuals.addMultiple(f, 1 / scales[f], targets.values()));
  }

  /** Visits every weight once. */
  void sweep() {
    Span previous = Span.upTo(0);
    for (Span block : responses.blocks()) {
      Span chosenLast = previous;
      // One visit to each chunk both brings its residuals up to date and uses them.
      forEachPiece(
          (chunk, filters, room) -> {
            applyMoves(chosenLast, chunk, filters, room);
            correlate(block, chunk, filters, room);
          });
      tasks.forEach(choiceTiles.size(), (_, tile) -> choose(block, choiceTiles.get(tile)));
      previous = block;
    }
    Span last = previous;
    forEachPiece((chunk, filters, room) -> applyMoves(last, chunk, filters, room));
  }

  /** For each filter, the least-squares scale of its present distance, and the error it leaves. */
  record Scaling(float scale, double error) {}

  /** Fits each scale by least squares. One that would not be positive is reported but not taken. */
  List<Scaling> rescale() {
    Scaling[] scalings = new Scaling[scales.length];
    tasks.forEach(scales.length, (_, filter) -> scalings[filter] = rescale(filter));
    return List.of(scalings);
  }

  private Scaling rescale(int filter) {
    residuals.addMultiple(filter, -1 / scales[filter], targets.values());
    double variance = residuals.meanProduct(residuals, filter);
    double covariance = residuals.meanProduct(targets.values(), filter);
    float scale = variance > 0 ? (float) (-covariance / variance) : 0;
    if (scale >= Float.MIN_NORMAL) {
      scales[filter] = scale;
    }
    residuals.addMultiple(filter, 1 / scales[filter], targets.values());
    return new Scaling(scale, Math.max(0, targets.variance(filter) + scale * covariance));
  }

  @FunctionalInterface
  private interface Piece {
    void run(int chunk, Span filters, Responses.Scratch room);
  }

  private void forEachPiece(Piece piece) {
    int tiles = productTiles.size();
    tasks.forEach(
        residuals.chunks() * tiles,
        (worker, task) -> piece.run(task / tiles, productTiles.get(task % tiles), scratch[worker]));
  }

  private void addDistances(int chunk, Span filters, Responses.Scratch room) {
    int width = residuals.width(chunk);
    for (Span block : responses.blocks()) {
      responses.readInputs(block, chunk, room);
      for (int filter = filters.start(); filter < filters.end(); filter++) {
        residuals.read(chunk, filter, room.row);
        for (int input = block.start(); input < block.end(); input++) {
          int level = choices[filter][input];
          float[] x = room.inputs[input - block.start()];
          float mean = levels.meanDistance(input, level);
          Rows.addDistances(room.row, x, levels.value(input, level), mean, width);
        }
        residuals.write(chunk, filter, room.row);
      }
    }
  }

  private void applyMoves(Span block, int chunk, Span filters, Responses.Scratch room) {
    int width = residuals.width(chunk);
    responses.readInputs(block, chunk, room);
    for (int filter = filters.start(); filter < filters.end(); filter++) {
      byte[] old = superseded[filter];
      if (Arrays.equals(old, 0, block.size(), choices[filter], block.start(), block.end())) {
        continue;
      }
      residuals.read(chunk, filter, room.row);
      for (int input = block.start(); input < block.end(); input++) {
        int from = old[input - block.start()];
        int to = choices[filter][input];
        if (from != to) {
          float[] x = room.inputs[input - block.start()];
          float mean = levels.meanDistance(input, to) - levels.meanDistance(input, from);
          Rows.moveDistances(
              room.row, x, levels.value(input, from), levels.value(input, to), mean, width);
        }
      }
      residuals.write(chunk, filter, room.row);
    }
  }

  private void correlate(Span block, int chunk, Span filters, Responses.Scratch room) {
    int count = block.size() * Levels.COUNT;
    Matrix values = responses.compute(block, chunk, room);
    MatrixProduct.multiply(
        residuals.view(chunk, filters),
        new Matrix(values.data(), 0, values.columns(), count, 1, values.columns()),
        new Matrix(products[chunk], filters.start() * count, filters.size(), count, count, 1));
  }

  private void choose(Span block, Span filters) {
    int count = block.size() * Levels.COUNT;
    float[] withResidual = new float[count];
    float[] part = new float[count];
    for (int filter = filters.start(); filter < filters.end(); filter++) {
      Arrays.fill(withResidual, 0);
      for (float[] product : products) {
        System.arraycopy(product, filter * count, part, 0, count);
        Rows.addMultiple(withResidual, 1f / targets.patches(), part);
      }
      System.arraycopy(choices[filter], block.start(), superseded[filter], 0, block.size());
      boolean moved = true;
      for (int pass = 0; moved && pass < PASSES_PER_BLOCK; pass++) {
        moved = false;
        for (int input = block.start(); input < block.end(); input++) {
          moved |= moveToBestLevel(filter, input, withResidual);
        }
      }
    }
  }

  /** Returns whether the weight moved, and keeps the responses' covariances with the residual. */
  private boolean moveToBestLevel(int filter, int input, float[] withResidual) {
    int old = choices[filter][input];
    int first = responses.firstIndex(input);
    float[] withOld = responses.covariances(input, old);
    float[] withInput = responses.covariances(input, 0);
    float slope = linear.get(filter, input) / scales[filter];
    int best = old;
    float leastCost = Float.POSITIVE_INFINITY;
    for (int level = 0; level < Levels.COUNT; level++) {
      int at = first + level;
      float cost =
          (1 + prior) * responses.variance(input, level)
              + 2 * (withResidual[at] - withOld[at] + prior * slope * withInput[at]);
      if (cost < leastCost) {
        leastCost = cost;
        best = level;
      }
    }
    if (best == old) {
      return false;
    }
    choices[filter][input] = (byte) best;
    Rows.addMultiple(withResidual, 1, responses.covariances(input, best));
    Rows.addMultiple(withResidual, -1, withOld);
    return true;
  }
}
