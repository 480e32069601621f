/** Internal: restates arithmetic on integers in float32, which has kernels, where that is exact. */
@NullMarked
package org.adderc.cpu.whole;

import org.jspecify.annotations.NullMarked;
