package org.adderc.train.layer;

import java.util.Arrays;
import org.adderc.cpu.train.Planes;
import org.adderc.cpu.train.Streams;
import org.adderc.ir.type.TensorType;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Shards;

/** An N×C×… value seen channel by channel in each shard. */
final class Channels {
  private final Streams streams;
  private final Planes[] planes;
  private final Moments[] moments;

  /** The type is that of one image's value. */
  Channels(TensorType type, Shards shards, Streams streams) {
    int rows = type.dimension(0);
    int count = type.dimension(1);
    int size = Math.toIntExact(type.size() / rows / count);
    this.streams = streams;
    this.planes = new Planes[shards.count()];
    this.moments = new Moments[shards.count()];
    Arrays.setAll(planes, shard -> new Planes(shards.images(shard) * rows, count, size));
    Arrays.setAll(moments, _ -> new Moments(count));
  }

  int count() {
    return planes[0].channels();
  }

  int shards() {
    return planes.length;
  }

  Streams streams() {
    return streams;
  }

  Planes planes(int shard) {
    return planes[shard];
  }

  void measure(int shard, float[] x) {
    moments[shard].measure(streams, planes[shard], x);
  }

  /** Adds the moments of a whole batch to a total. */
  void observe(Buffer x, Moments total) {
    for (int shard = 0; shard < shards(); shard++) {
      measure(shard, x.values(shard));
    }
    addMomentsTo(total);
  }

  /** A channel's sum over all shards. */
  static double total(double[][] byShard, int channel) {
    double total = 0;
    for (double[] part : byShard) {
      total += part[channel];
    }
    return total;
  }

  /** Adds what every shard last measured to a total. */
  void addMomentsTo(Moments total) {
    for (Moments part : moments) {
      total.add(part);
    }
  }
}
