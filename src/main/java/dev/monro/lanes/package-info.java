/** Paths side by side in single precision: their noise, their steps and their linear maps. */
@NullMarked
package dev.monro.lanes;

import org.jspecify.annotations.NullMarked;
