/** Calls an interface, wherever its implementation runs. Begin at {@link Component}. */
@NullMarked
package dev.cistern.services;

import org.jspecify.annotations.NullMarked;
