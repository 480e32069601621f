/**
 * What forward and backward passes are made of: buffers, parameters, and steps that threads run on
 * their shares of a batch. Internal.
 */
@NullMarked
package org.adderc.train.tape;

import org.jspecify.annotations.NullMarked;
