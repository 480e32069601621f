package org.adderc.train.cluster;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.adderc.train.Replica;
import org.adderc.train.tape.Vectors;

/** A copy of a replica's parameters and momenta, by name; or a sum of such copies. */
record State(Map<String, float[]> arrays) implements Serializable {
  static State copyOf(Replica replica) {
    Map<String, float[]> copies = new HashMap<>();
    replica.state().forEach((name, values) -> copies.put(name, values.clone()));
    return new State(copies);
  }

  void copyTo(Replica replica) {
    replica
        .state()
        .forEach((name, values) -> System.arraycopy(array(name), 0, values, 0, values.length));
  }

  void add(State other) {
    arrays.forEach((name, sum) -> Vectors.add(other.array(name), sum));
  }

  void scale(float factor) {
    arrays.values().forEach(values -> Vectors.scale(values, factor));
  }

  private float[] array(String name) {
    return Objects.requireNonNull(arrays.get(name), name);
  }
}
