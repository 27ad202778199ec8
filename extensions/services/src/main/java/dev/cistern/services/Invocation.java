package dev.cistern.services;

import org.jspecify.annotations.Nullable;

/** A request that has been understood, and how to answer it. */
interface Invocation {
    ServiceMethod method();

    @Nullable
    Object[] arguments();

    Response returned(@Nullable Object result);

    Response threw(Throwable failure);
}
