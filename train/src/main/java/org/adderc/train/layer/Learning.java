package org.adderc.train.layer;

import org.adderc.train.tape.Step;

/** A step with parameters. It stands for the node of its name, and for the tail fused into it. */
public sealed interface Learning extends Step permits LayerStep, NormStep {
  String name();

  Affine affine();

  /** Measures the last forward pass, which the model made as it came. */
  void observe();
}
