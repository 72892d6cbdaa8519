/** Mortgage refinancing, after Chinthalapati and Bhatnagar. Internal. */
@NullMarked
package dev.monro.catalog.mortgage;

import org.jspecify.annotations.NullMarked;
