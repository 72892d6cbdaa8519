/** The tables over replications. */
@NullMarked
package dev.monro.result.aggregate;

import org.jspecify.annotations.NullMarked;
