/** Job files, the plan that they make, one replication, and scoring. Internal. */
@NullMarked
package dev.monro.experiment;

import org.jspecify.annotations.NullMarked;
