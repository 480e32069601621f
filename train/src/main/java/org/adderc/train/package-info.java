/** The training loop, its start, and its checkpoints. Internal. */
@NullMarked
package org.adderc.train;

import org.jspecify.annotations.NullMarked;
