/** Ranking and selection: the best of a finite list of candidates, with a guarantee. */
@NullMarked
package dev.monro.optimize.select;

import org.jspecify.annotations.NullMarked;
