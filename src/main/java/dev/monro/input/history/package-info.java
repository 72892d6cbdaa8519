/** Users' histories of arrivals, their shifts and their rosters. */
@NullMarked
package dev.monro.input.history;

import org.jspecify.annotations.NullMarked;
