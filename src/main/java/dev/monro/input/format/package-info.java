/** The files that hold a table: which they are, and the forgiving readers of text and workbooks. */
@NullMarked
package dev.monro.input.format;

import org.jspecify.annotations.NullMarked;
