/** Policies from a log of transitions, and what the log can say of their worth. */
@NullMarked
package dev.monro.control.offline;

import org.jspecify.annotations.NullMarked;
