/** Memoised functions whose results can outlive the process. */
@NullMarked
package dev.cistern.cache;

import org.jspecify.annotations.NullMarked;
