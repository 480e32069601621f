/** The operators that learn: layers, and the BatchNorm that follows them in training. Internal. */
@NullMarked
package org.adderc.train.layer;

import org.jspecify.annotations.NullMarked;
