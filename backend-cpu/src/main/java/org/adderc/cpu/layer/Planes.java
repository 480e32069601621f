package org.adderc.cpu.layer;

import java.util.stream.IntStream;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Rows;
import org.adderc.cpu.kernel.Steps;
import org.adderc.cpu.kernel.Sweep;
import org.adderc.cpu.step.Scratch;

/**
 * Stages planes that are each read by their own filter, a bundle of them and one band at a time. A
 * unit is one band of one bundle of one image.
 */
final class Planes {
  /** The staged floats of a unit, which its sweeps should find in the nearest cache. */
  private static final int STAGED_FLOATS = 6 * 1024;

  /** Bundles are a multiple of so many planes, which fills words. */
  private static final int BUNDLE_UNIT = 4;

  private final Staging staging;
  private final int images;
  private final int channels;
  private final int inputPlane;
  private final int bundle;
  private final int bundles;

  /** The distance between rows of sums. */
  final int pitch;

  /** Where free scratch starts. */
  final int end;

  Planes(Geometry geometry, int images, int channels, KernelSet kernels) {
    int wanted = STAGED_FLOATS / BUNDLE_UNIT / Staging.copiesOf(geometry);
    this.staging = new Staging(geometry, wanted, Sweep.WIDTH, 1, kernels);
    this.images = images;
    this.channels = channels;
    inputPlane = geometry.inputPlane();
    int fitting = STAGED_FLOATS / staging.channelStride() / BUNDLE_UNIT * BUNDLE_UNIT;
    bundle = Math.min(channels, Math.max(BUNDLE_UNIT, fitting));
    bundles = Math.ceilDiv(channels, bundle);
    pitch = Staging.pitch(Sweep.reach(staging.bandSize()));
    end = Staging.START + staging.size(bundle);
  }

  /** Each tap of the window in turn, so many times over. */
  Steps steps(int times) {
    int[] taps = staging.offsets(1);
    return Steps.ofSweep(
        IntStream.range(0, times * taps.length).map(k -> taps[k % taps.length]).toArray());
  }

  int units() {
    return images * bundles * staging.bands().size();
  }

  /** The most planes in a unit. */
  int bundle() {
    return bundle;
  }

  int image(int unit) {
    return unit / staging.bands().size() / bundles;
  }

  /** A unit's first channel. */
  int first(int unit) {
    return unit / staging.bands().size() % bundles * bundle;
  }

  int count(int unit) {
    return Math.min(bundle, channels - first(unit));
  }

  Staging.Band band(int unit) {
    return staging.bands().get(unit % staging.bands().size());
  }

  /** Stages a unit of the value at {@code input}, and returns the rows that a sweep then reads. */
  Rows stage(int unit, float[] arena, int input, float padding, Scratch scratch) {
    Staging.Band band = band(unit);
    int from = input + (image(unit) * channels + first(unit)) * inputPlane;
    staging.stage(band, arena, from, count(unit), padding, scratch.values(), Staging.START);
    Rows rows = scratch.rows().size(count(unit), band.size());
    return rows.source(Staging.START, staging.channelStride());
  }
}
