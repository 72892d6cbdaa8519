/**
 * What every method shares: the search it yields, its budget, and the workers that run its samples.
 * Internal.
 */
@NullMarked
package dev.monro.method;

import org.jspecify.annotations.NullMarked;
