/**
 * The problem of choosing a parameter vector. Each family of methods has a subpackage. Internal.
 */
@NullMarked
package dev.monro.optimize;

import org.jspecify.annotations.NullMarked;
