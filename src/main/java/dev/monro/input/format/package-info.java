/**
 * The files that hold a table, the rows and cells that they yield, and the forgiving readers of
 * text and workbooks.
 */
@NullMarked
package dev.monro.input.format;

import org.jspecify.annotations.NullMarked;
