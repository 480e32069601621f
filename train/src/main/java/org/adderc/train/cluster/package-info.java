/** Internal. The arithmetic of training on many workers, whatever carries their messages. */
@NullMarked
package org.adderc.train.cluster;

import org.jspecify.annotations.NullMarked;
