/** Reads and checks options, HikariCP's among them. */
@NullMarked
package dev.cistern.jdbc.internal.settings;

import org.jspecify.annotations.NullMarked;
