/** Decision processes whose states are vectors: finding their states, and numbering them. */
@NullMarked
package dev.monro.control.vector;

import org.jspecify.annotations.NullMarked;
