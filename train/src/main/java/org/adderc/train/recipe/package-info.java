/** The settings of a training run, and the recipes that give their defaults. Internal. */
@NullMarked
package org.adderc.train.recipe;

import org.jspecify.annotations.NullMarked;
