/** Models that the user brings: a class, or a program in any language. Internal. */
@NullMarked
package dev.monro.catalog.own;

import org.jspecify.annotations.NullMarked;
