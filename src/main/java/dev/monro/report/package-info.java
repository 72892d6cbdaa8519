/** The page and the spreadsheet that explain a result. Internal. */
@NullMarked
package dev.monro.report;

import org.jspecify.annotations.NullMarked;
