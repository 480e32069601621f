package org.adderc.train.optimiser;

import java.util.Map;
import org.adderc.train.recipe.Descent;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Vectors;
import org.jspecify.annotations.Nullable;

/** One parameter, and what the optimiser remembers of its gradients. */
final class Slot {
  private static final float ADAM_BETA_2 = 0.999f;
  private static final float ADAM_EPSILON = 1e-8f;

  private final Parameter parameter;
  private final @Nullable AdderRules adder;

  /** What each value's step is multiplied by, if anything. */
  private final float @Nullable [] units;

  private final Descent descent;
  private final float[] velocity;
  private final float[] meanSquare;

  Slot(Parameter parameter, @Nullable AdderRules adder, float @Nullable [] units, Descent descent) {
    int size = parameter.values().length;
    this.parameter = parameter;
    this.adder = adder;
    this.units = units;
    this.descent = descent;
    this.velocity = new float[size];
    this.meanSquare = new float[descent.optimiser() == Descent.Method.ADAM ? size : 0];
  }

  String name() {
    return parameter.name();
  }

  /** Whether the length of its steps is set by the adaptive rate, and not by its gradient. */
  boolean isAdaptive() {
    return adder != null && descent.eta() > 0;
  }

  double distanceFrom(float[] start) {
    float[] values = parameter.values();
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double move = values[i] - start[i];
      squares += move * move;
    }
    return Math.sqrt(squares);
  }

  /** Moves along the line from a start, to this distance from it. */
  void stretch(float[] start, double distance) {
    double moved = distanceFrom(start);
    if (moved == 0) {
      return;
    }
    float extra = (float) (distance / moved - 1);
    float[] values = parameter.values();
    for (int i = 0; i < values.length; i++) {
      values[i] += extra * (values[i] - start[i]);
    }
    if (adder != null) {
      adder.keepInRange(values);
    }
  }

  void addState(Map<String, float[]> state) {
    state.put(parameter.name(), parameter.values());
    state.put(parameter.name() + ".velocity", velocity);
    if (meanSquare.length > 0) {
      state.put(parameter.name() + ".mean_square", meanSquare);
    }
  }

  /** Each stage rewrites the gradient where it lies, until it is the step. */
  void update(long step, double rate) {
    float[] values = parameter.values();
    float[] direction = parameter.gradient();
    if (adder != null) {
      adder.adaptRate(direction);
    }
    addScaled(values, (float) descent.weightDecay(), direction);
    switch (descent.optimiser()) {
      case NESTEROV -> nesterov(direction);
      case ADAM -> adam(direction, step + 1);
    }
    if (adder != null) {
      adder.makeRelative(direction, values);
    }
    if (units != null) {
      Vectors.multiply(units, direction);
    }
    addScaled(direction, (float) -rate, values);
    if (adder != null) {
      adder.keepInRange(values);
    }
  }

  private void nesterov(float[] gradient) {
    float momentum = (float) descent.momentum();
    for (int i = 0; i < gradient.length; i++) {
      velocity[i] = momentum * velocity[i] + gradient[i];
      gradient[i] += momentum * velocity[i];
    }
  }

  private void adam(float[] gradient, long count) {
    float beta1 = (float) descent.momentum();
    float unbiasMean = (float) (1 / (1 - Math.pow(beta1, (double) count)));
    float unbiasSquare = (float) (1 / (1 - Math.pow(ADAM_BETA_2, (double) count)));
    for (int i = 0; i < gradient.length; i++) {
      velocity[i] = beta1 * velocity[i] + (1 - beta1) * gradient[i];
      meanSquare[i] = ADAM_BETA_2 * meanSquare[i] + (1 - ADAM_BETA_2) * gradient[i] * gradient[i];
    }
    for (int i = 0; i < gradient.length; i++) {
      float deviation = (float) Math.sqrt(meanSquare[i] * unbiasSquare);
      gradient[i] = velocity[i] * unbiasMean / (deviation + ADAM_EPSILON);
    }
  }

  private static void addScaled(float[] addend, float factor, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }
}
