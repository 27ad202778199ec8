/** Aspects and exception handlers that serve plain, future and suspending methods alike. Begin at {@link Aspect}. */
@NullMarked
package dev.cistern.aop;

import org.jspecify.annotations.NullMarked;
