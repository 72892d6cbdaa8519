/** The one reader of users' tables and text files. Internal. */
@NullMarked
package dev.monro.input;

import org.jspecify.annotations.NullMarked;
