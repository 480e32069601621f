/** Internal. The files that adderc emit writes for the CPU. */
@NullMarked
package org.adderc.engine.emit;

import org.jspecify.annotations.NullMarked;
