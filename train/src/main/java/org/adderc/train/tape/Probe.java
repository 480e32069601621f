package org.adderc.train.tape;

/** A term of the loss, which reads one value of the network. */
public interface Probe {
  /** The name of the node that it reads. */
  String node();

  /** Adds the term's gradient by a shard's {@code values} to {@code gradient}. */
  void addGradient(int shard, float[] values, float[] gradient);
}
