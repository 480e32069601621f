package org.adderc.cpu.train;

import static org.adderc.cpu.kernel.Machine.LANES;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.adderc.cpu.kernel.Tiling;
import org.adderc.cpu.layer.Copies;
import org.adderc.cpu.layer.Geometry;
import org.adderc.cpu.train.Transfer.Side;

/**
 * How the {@link Copies} of one input channel of a few images lie in scratch memory. They are of
 * whole planes, and a fully connected layer has the images in its lanes.
 */
final class Staging {
  private final LayerShape shape;
  private final int images;
  private final Copies copies;
  private final int columns;
  private final int pitch;
  private final int positions;
  private final int paddedPositions;
  private final int copyLength;
  private final int copySize;
  private final int blockSize;
  private final Side inputs;
  private final Side slots;

  Staging(LayerShape shape, int images) {
    int[] input = {1, 1, shape.height(), shape.width()};
    int[] output = {1, 1, shape.outputHeight(), shape.outputWidth()};
    this.shape = shape;
    this.images = images;
    this.copies = new Copies(Geometry.of(shape.window(), input, output), images, true);
    this.columns = shape.outputWidth();
    this.pitch = images * columns;
    this.positions = shape.outputHeight() * pitch;
    this.paddedPositions = Tiling.wholeVectors(positions);
    this.copyLength = Math.addExact(positions, copies.shift(shape.window().taps() - 1));
    this.copySize = Tiling.wholeVectors(copyLength);
    int size = Math.multiplyExact(copies.count(), copySize);
    this.blockSize = oddVectors(size + paddedPositions - positions);
    int[] filled = IntStream.range(0, size).filter(slot -> inputOf(slot) >= 0).toArray();
    int[] sources = IntStream.of(filled).map(this::inputOf).toArray();
    this.inputs = new Side(sources, shape.height() * shape.width(), shape.inputSize());
    this.slots = new Side(filled, blockSize, blockSize);
  }

  /** Rows that are an odd number of vectors apart do not compete for the same cache sets. */
  static int oddVectors(int count) {
    return (Math.ceilDiv(count, LANES) | 1) * LANES;
  }

  /** The number of positions, rounded up to whole vectors. */
  int positions() {
    return paddedPositions;
  }

  int blockSize() {
    return blockSize;
  }

  /** Where each weight of a filter finds its inputs, when blocks follow each other from start. */
  int[] offsets(int start, int channels) {
    int taps = shape.window().taps();
    return IntStream.range(0, channels * taps)
        .map(weight -> start + weight / taps * blockSize + offset(weight % taps))
        .toArray();
  }

  /** A block with zeros where inputs go, and this value everywhere else. */
  float[] paddingOnly(float padding) {
    float[] block = new float[blockSize];
    Arrays.fill(block, padding);
    for (int slot : slots.indexes()) {
      block[slot] = 0;
    }
    return block;
  }

  /** From a channel of the first image to a block. It leaves the padding alone. */
  Transfer inputsToBlock() {
    return Transfer.of(inputs, slots);
  }

  Transfer blockToInputs() {
    return Transfer.of(slots, inputs);
  }

  /** From a row of positions to an output channel of the first image. */
  Transfer rowToOutputs() {
    return Transfer.of(positionsAt(i -> i, paddedPositions, paddedPositions), outputs());
  }

  /** From an output channel to one of several rows whose vectors take turns. */
  Transfer outputsToRow(int rows) {
    int stride = rows * LANES;
    return Transfer.of(outputs(), positionsAt(i -> i / LANES * stride + i % LANES, LANES, stride));
  }

  private Side outputs() {
    int size = shape.outputSize();
    IntUnaryOperator index = i -> i % pitch / columns * size + i / pitch * columns + i % columns;
    return positionsAt(index, positions / images, size);
  }

  private Side positionsAt(IntUnaryOperator index, int size, int stride) {
    return new Side(IntStream.range(0, positions).map(index).toArray(), size, stride);
  }

  private int offset(int tap) {
    return copies.copy(tap) * copySize + copies.shift(tap);
  }

  /** The input that a slot of the block holds, or a negative number for padding. */
  private int inputOf(int slot) {
    int position = slot % copySize;
    return position < copyLength
        ? copies.source(slot / copySize, position, shape.inputSize())
        : Copies.PADDING;
  }
}
