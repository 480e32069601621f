package org.adderc.train.recipe;

import java.io.Serializable;
import org.adderc.data.Augmentation;

/**
 * What the network sees, and where it starts.
 *
 * @param fromScratch whether the model's own weights are replaced by random ones
 */
public record Run(int epochs, int batch, Augmentation augmentation, long seed, boolean fromScratch)
    implements Serializable {
  public Run withBatch(int other) {
    return new Run(epochs, other, augmentation, seed, fromScratch);
  }

  public Run withSeed(long other) {
    return new Run(epochs, batch, augmentation, other, fromScratch);
  }
}
