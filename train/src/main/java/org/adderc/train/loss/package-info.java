/** What training minimises: the distance to labels and to a teacher. Internal. */
@NullMarked
package org.adderc.train.loss;

import org.jspecify.annotations.NullMarked;
