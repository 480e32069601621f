/**
 * Internal. Turns a CNN into an AdderNet: chooses calibration samples, fits the layers in order,
 * and measures the result. {@link org.adderc.convert.Fitter} is the way in.
 */
@NullMarked
package org.adderc.convert;

import org.jspecify.annotations.NullMarked;
