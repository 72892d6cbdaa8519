/**
 * Decision processes as their methods see them: criteria, policies and long-run rates. Internal.
 */
@NullMarked
package dev.monro.control;

import org.jspecify.annotations.NullMarked;
