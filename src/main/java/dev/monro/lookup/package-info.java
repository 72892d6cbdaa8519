/** The actions of a stored policy, for the API and the command line. Internal. */
@NullMarked
package dev.monro.lookup;

import org.jspecify.annotations.NullMarked;
