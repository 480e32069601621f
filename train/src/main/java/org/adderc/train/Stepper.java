package org.adderc.train;

import java.util.Map;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;

/** Takes a run's steps for the {@link Trainer}, on this machine or on many. */
public interface Stepper extends AutoCloseable {
  /** The number of samples in a step. */
  int batch();

  long stepsPerEpoch();

  /** How many steps to take in one call of {@link #advance}, at most. */
  int stepsPerRound();

  /** The number of terms of each adder layer, by its name. */
  Map<String, Integer> terms();

  /** The live arrays that decide all later steps, by name. */
  Map<String, float[]> state();

  /** Takes some steps, and returns their mean figures. It stops at a loss that is not finite. */
  BatchMeans advance(Steps steps);

  /** Measures BatchNorm's statistics after this many steps, and returns the model. */
  Graph finish(long steps, Monitor monitor);

  @Override
  void close();
}
