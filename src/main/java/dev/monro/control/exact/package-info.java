/**
 * What can be computed from a transition law: the value of any policy, and the best one. Internal.
 */
@NullMarked
package dev.monro.control.exact;

import org.jspecify.annotations.NullMarked;
