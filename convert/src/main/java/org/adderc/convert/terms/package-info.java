/** Internal. Decides how many terms each layer gets. */
@NullMarked
package org.adderc.convert.terms;

import org.jspecify.annotations.NullMarked;
