package org.adderc.train.layer;

/** What keeps a layer's results centred while its weights move. */
public enum Normalisation {
  /** Each batch's own statistics: see {@link BatchNorm}. */
  BY_BATCH,
  /** The statistics of the model as it came: see {@link Anchor}. */
  ANCHORED
}
