/** Settings declared once, as annotated records, and bound from job files. Internal. */
@NullMarked
package dev.monro.settings;

import org.jspecify.annotations.NullMarked;
