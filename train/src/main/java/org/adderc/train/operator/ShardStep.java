package org.adderc.train.operator;

import java.util.List;
import org.adderc.train.tape.Buffer;
import org.adderc.train.tape.Schedule;
import org.adderc.train.tape.Step;

/** A step that treats each image alone, so that no shard waits for another. */
abstract class ShardStep implements Step {
  final Site site;

  /** The first operand. */
  final Buffer input;

  final Buffer output;

  ShardStep(Site site) {
    this.site = site;
    this.input = site.inputs().getFirst();
    this.output = site.output();
  }

  abstract void forward(int shard, int images);

  abstract void backward(int shard, int images);

  @Override
  public final List<Buffer> inputs() {
    return site.inputs();
  }

  @Override
  public final Buffer output() {
    return output;
  }

  @Override
  public final void planForward(Schedule schedule) {
    schedule.eachShard(shard -> forward(shard, site.shards().images(shard)));
  }

  @Override
  public final void planBackward(Schedule schedule) {
    schedule.eachShard(shard -> backward(shard, site.shards().images(shard)));
  }
}
