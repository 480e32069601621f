/** Internal. What it means for outputs to be near an original's, in judging and in training. */
@NullMarked
package org.adderc.engine.closeness;

import org.jspecify.annotations.NullMarked;
