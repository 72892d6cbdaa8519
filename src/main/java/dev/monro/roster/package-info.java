/** Rosters and capacities, planned against a history of days or a table of demand. Internal. */
@NullMarked
package dev.monro.roster;

import org.jspecify.annotations.NullMarked;
