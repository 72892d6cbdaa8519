/** The built-in models, a subpackage each. Internal. */
@NullMarked
package dev.monro.catalog;

import org.jspecify.annotations.NullMarked;
