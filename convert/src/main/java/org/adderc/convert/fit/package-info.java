/**
 * Internal. The mathematics of one layer: finds the adder weights, or the convolution weights, that
 * best map sampled inputs to wanted outputs. {@link org.adderc.convert.fit.LayerFitter} is the way
 * in.
 *
 * <p>Work is cut into pieces whose sizes depend on the layer alone, and partial sums are added in a
 * fixed order, so results do not depend on the number of threads.
 */
@NullMarked
package org.adderc.convert.fit;

import org.jspecify.annotations.NullMarked;
