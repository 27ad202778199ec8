/** What events and services share of their encoding. It is no API: programs must not use it, and any release may change it. */
@NullMarked
package dev.cistern.json;

import org.jspecify.annotations.NullMarked;
