/** Sample average approximation: the best point on a fixed sample of recorded days. */
@NullMarked
package dev.monro.optimize.saa;

import org.jspecify.annotations.NullMarked;
