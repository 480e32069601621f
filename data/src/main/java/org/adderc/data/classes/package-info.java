/** Tells which of a model's outputs each of a data set's classes is. */
@NullMarked
package org.adderc.data.classes;

import org.jspecify.annotations.NullMarked;
