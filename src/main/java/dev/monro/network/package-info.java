/** Networks of buffers under feedback control. */
@NullMarked
package dev.monro.network;

import org.jspecify.annotations.NullMarked;
