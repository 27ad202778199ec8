/** A cache store on MongoDB. */
@NullMarked
package dev.cistern.cache.mongodb;

import org.jspecify.annotations.NullMarked;
