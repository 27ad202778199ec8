/** What Cistern's own modules share. Users must not call it: it may change in any release. */
@NullMarked
package dev.cistern.pool.internal.support;

import org.jspecify.annotations.NullMarked;
