/** Links declarations into a graph, and validates it. It makes no instance. */
@NullMarked
package dev.cistern.container.internal.graph;

import org.jspecify.annotations.NullMarked;
