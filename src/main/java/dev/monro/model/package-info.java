/** The contracts that a model implements, and their optional abilities. Public API. */
@NullMarked
package dev.monro.model;

import org.jspecify.annotations.NullMarked;
