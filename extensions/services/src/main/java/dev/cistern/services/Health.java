package dev.cistern.services;

import java.util.Objects;

/**
 * What a {@link HealthCheck} found.
 *
 * @param details anybody who reaches the server can read them
 */
public record Health(Status status, String details) {
    /** From the best to the worst. */
    public enum Status {
        /** Served as HTTP 200. */
        OK,
        /** Served as HTTP 429. */
        WARNING,
        /** Served as HTTP 500. */
        ERROR
    }

    /** All is well. */
    public static final Health OK = new Health(Status.OK, "");

    /** Neither may be null. */
    public Health {
        Objects.requireNonNull(status, "status");
        Objects.requireNonNull(details, "details");
    }
}
