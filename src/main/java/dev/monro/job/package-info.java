/** Job files, sweeps, the registry of models and methods, and the plan that they make. Internal. */
@NullMarked
package dev.monro.job;

import org.jspecify.annotations.NullMarked;
