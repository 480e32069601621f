/** Internal. Measures of how far a model is from its original. */
@NullMarked
package org.adderc.convert.judge;

import org.jspecify.annotations.NullMarked;
