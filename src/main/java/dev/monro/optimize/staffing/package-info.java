/** The cheapest roster that meets targets for service. Internal. */
@NullMarked
package dev.monro.optimize.staffing;

import org.jspecify.annotations.NullMarked;
