/**
 * Checks lambdas before anything runs. Start at {@link dev.cistern.check.LambdaChecks}.
 *
 * <p>Inside, {@code MethodRun} works out the {@code Value}s of one method with ASM's analyzer. {@code Calls} follows a
 * resolver from there into other methods, until {@code ResolverCalls} recognises a request. {@code Constants} finds its
 * key. The rules for what is found are the container's.
 */
@NullMarked
package dev.cistern.check;

import org.jspecify.annotations.NullMarked;
