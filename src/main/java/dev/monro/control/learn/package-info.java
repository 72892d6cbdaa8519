/** Learners, which see sampled transitions and never the law. Internal. */
@NullMarked
package dev.monro.control.learn;

import org.jspecify.annotations.NullMarked;
