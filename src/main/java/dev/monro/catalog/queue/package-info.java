/** The two queues of Borkar and Konda's experiments. Internal. */
@NullMarked
package dev.monro.catalog.queue;

import org.jspecify.annotations.NullMarked;
