package org.adderc.train.tape;

import java.util.Arrays;

/** Numbers that training changes, with the gradient of the last batch. */
public final class Parameter {
  private final String name;
  private final float[] values;
  private final float[][] gradients;

  /** Takes a copy of the initial values. Each of {@code parts} threads may add to a gradient. */
  public Parameter(String name, float[] initial, int parts) {
    this.name = name;
    this.values = initial.clone();
    this.gradients = new float[parts][initial.length];
  }

  public String name() {
    return name;
  }

  public float[] values() {
    return values;
  }

  /** The gradient of the batch's mean loss, once the parts are summed. */
  public float[] gradient() {
    return gradients[0];
  }

  /** One shard's part of the gradient, set to zero. */
  public float[] clearedPart(int shard) {
    Arrays.fill(gradients[shard], 0);
    return gradients[shard];
  }

  public void sumParts() {
    float[] sum = gradients[0];
    for (int part = 1; part < gradients.length; part++) {
      Vectors.add(gradients[part], sum);
    }
  }
}
