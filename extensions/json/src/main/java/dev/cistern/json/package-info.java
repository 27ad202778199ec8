/** What the cache, events and services share of their encoding. It is public only for Cistern's own artifacts. */
@NullMarked
package dev.cistern.json;

import org.jspecify.annotations.NullMarked;
