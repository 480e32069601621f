/**
 * Internal. Takes calibration batches through a graph, in a heap that does not grow with their
 * number.
 */
@NullMarked
package org.adderc.convert.walk;

import org.jspecify.annotations.NullMarked;
