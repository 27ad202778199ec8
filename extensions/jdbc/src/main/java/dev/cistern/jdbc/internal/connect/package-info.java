/** Opens physical connections, and keeps secrets out of their failures. */
@NullMarked
package dev.cistern.jdbc.internal.connect;

import org.jspecify.annotations.NullMarked;
