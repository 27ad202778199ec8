/** Requests, the containers and scopes that own their results, and closing. */
@NullMarked
package dev.cistern.container.internal.runtime;

import org.jspecify.annotations.NullMarked;
