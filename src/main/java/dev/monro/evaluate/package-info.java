/** Methods that estimate the value of a fixed policy at any state and time. Internal. */
@NullMarked
package dev.monro.evaluate;

import org.jspecify.annotations.NullMarked;
