/** The forward pass and the gradient of each operator that has nothing to learn. Internal. */
@NullMarked
package org.adderc.train.operator;

import org.jspecify.annotations.NullMarked;
