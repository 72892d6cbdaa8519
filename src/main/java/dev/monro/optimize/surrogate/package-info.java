/** Methods that fit a local model to noisy observations, and step to its minimum. Internal. */
@NullMarked
package dev.monro.optimize.surrogate;

import org.jspecify.annotations.NullMarked;
