/** The two policies of Zhou, Fu and Ryzhov's experiments. Internal. */
@NullMarked
package dev.monro.catalog.value;

import org.jspecify.annotations.NullMarked;
