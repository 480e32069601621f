/** Internal. Runs and scores a graph on a device, and reads what a model file says of itself. */
@NullMarked
package org.adderc.engine;

import org.jspecify.annotations.NullMarked;
