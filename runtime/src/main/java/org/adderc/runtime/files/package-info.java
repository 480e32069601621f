/** Internal. Reads the model that a job starts from, and checks the files that it will write. */
@NullMarked
package org.adderc.runtime.files;

import org.jspecify.annotations.NullMarked;
