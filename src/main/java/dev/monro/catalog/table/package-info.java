/** A decision process read from the user's own table. Internal. */
@NullMarked
package dev.monro.catalog.table;

import org.jspecify.annotations.NullMarked;
