/** Internal: max and average pools. */
@NullMarked
package org.adderc.cpu.pool;

import org.jspecify.annotations.NullMarked;
