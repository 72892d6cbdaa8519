/** Policies for vector models with too many states to list, from samples alone. */
@NullMarked
package dev.monro.control.approximate;

import org.jspecify.annotations.NullMarked;
