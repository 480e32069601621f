/** From a user's files and flags to a training job, and from that to a scored model. Internal. */
@NullMarked
package org.adderc.runtime.course;

import org.jspecify.annotations.NullMarked;
