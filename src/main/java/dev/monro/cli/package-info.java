/** The commands. Internal; their names, flags and exit statuses are public. */
@NullMarked
package dev.monro.cli;

import org.jspecify.annotations.NullMarked;
