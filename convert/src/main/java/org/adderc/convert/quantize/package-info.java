/** Internal. Calibrates the grids on which an AdderNet's layers are quantized. */
@NullMarked
package org.adderc.convert.quantize;

import org.jspecify.annotations.NullMarked;
