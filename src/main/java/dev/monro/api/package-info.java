/** Monro as a library. Public API. */
@NullMarked
package dev.monro.api;

import org.jspecify.annotations.NullMarked;
