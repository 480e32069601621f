/**
 * Turns a graph into forward and backward passes, and what they learned back into a graph.
 * Internal.
 */
@NullMarked
package org.adderc.train.network;

import org.jspecify.annotations.NullMarked;
