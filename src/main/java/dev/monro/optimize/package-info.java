/**
 * Methods that choose a parameter vector: a gradient estimator, a step rule and a projection.
 * Internal.
 */
@NullMarked
package dev.monro.optimize;

import org.jspecify.annotations.NullMarked;
