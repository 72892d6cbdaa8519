/** Loads a table of transitions as a decision process. Internal. */
@NullMarked
package dev.monro.input.transitions;

import org.jspecify.annotations.NullMarked;
