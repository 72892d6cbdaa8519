/** Inventory control with a lead time. */
@NullMarked
package dev.monro.catalog.inventory;

import org.jspecify.annotations.NullMarked;
