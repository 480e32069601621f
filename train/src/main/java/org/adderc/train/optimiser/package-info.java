/** Turns gradients into new parameters. Internal. */
@NullMarked
package org.adderc.train.optimiser;

import org.jspecify.annotations.NullMarked;
