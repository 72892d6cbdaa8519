/** Stochastic gradient descent: a gradient estimator, a step rule and a projection. Internal. */
@NullMarked
package dev.monro.optimize.gradient;

import org.jspecify.annotations.NullMarked;
