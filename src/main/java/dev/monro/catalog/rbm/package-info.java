/** Reflected Brownian motion as the thesis states it, and the kernels that step it. Internal. */
@NullMarked
package dev.monro.catalog.rbm;

import org.jspecify.annotations.NullMarked;
