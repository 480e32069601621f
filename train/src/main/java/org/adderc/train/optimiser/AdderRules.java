package org.adderc.train.optimiser;

import org.adderc.passes.quantize.Grid;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.recipe.Descent;
import org.adderc.train.tape.Vectors;

/** How the weights of an adder layer move, where that differs from other parameters. */
final class AdderRules {
  /** How far inside its range a weight stays, so that it differs from inputs at the range's end. */
  private static final float MARGIN = 1e-4f;

  private final Descent descent;
  private final float[] halfDeviations;
  private final float lowest;
  private final float highest;

  AdderRules(LayerStep layer, Descent descent) {
    this.descent = descent;
    this.halfDeviations = new float[layer.weights().values().length];
    for (int i = 0; i < halfDeviations.length; i++) {
      halfDeviations[i] = (float) layer.inputDeviation(i) / 2;
    }
    float margin =
        MARGIN * (float) Vectors.rootMeanSquare(halfDeviations, 0, halfDeviations.length);
    if (layer.grid().isPresent()) {
      Grid grid = layer.grid().get();
      this.lowest = grid.lowest() + margin;
      this.highest = grid.highest() - margin;
    } else {
      // Below all its inputs a weight has no true gradient under BatchNorm, and could never return.
      boolean floored = descent.relativeStep() > 0 && layer.hasNonNegativeInput();
      this.lowest = floored ? margin : Float.NEGATIVE_INFINITY;
      this.highest = Float.POSITIVE_INFINITY;
    }
  }

  /** The paper's adaptive rate: multiplies the gradient by η·√k / ‖gradient‖₂. */
  void adaptRate(float[] gradient) {
    if (descent.eta() > 0) {
      double size = Vectors.rootMeanSquare(gradient, 0, gradient.length);
      Vectors.scale(gradient, (float) (descent.eta() / Math.max(size, 1e-20)));
    }
  }

  /** Fitted weights are as heavy-tailed as the activations, so no one step size suits them all. */
  void makeRelative(float[] step, float[] weights) {
    float factor = (float) descent.relativeStep();
    if (factor > 0) {
      for (int i = 0; i < step.length; i++) {
        step[i] *= factor * (halfDeviations[i] + Math.abs(weights[i]));
      }
    }
  }

  void keepInRange(float[] weights) {
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.min(Math.max(weights[i], lowest), highest);
    }
  }
}
