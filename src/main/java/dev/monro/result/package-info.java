/** The result folder: its tables, its manifest, and the journal of a run in progress. Internal. */
@NullMarked
package dev.monro.result;

import org.jspecify.annotations.NullMarked;
