/** Addressed random streams. {@code StreamAddress} and {@code RandomStream} are public API. */
@NullMarked
package dev.monro.random;

import org.jspecify.annotations.NullMarked;
