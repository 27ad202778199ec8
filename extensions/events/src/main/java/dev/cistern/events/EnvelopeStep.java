package dev.cistern.events;

/**
 * Reads or changes the headers of every event, as for tracing or tenancy. Steps are the members of the bound {@code
 * List<EnvelopeStep>}, and run in its order on sending and in reverse on receiving. They must not block.
 */
public interface EnvelopeStep {
    /** Runs on the publisher's thread. What it throws fails the publish. */
    default Envelope sending(Envelope envelope) throws Exception {
        return envelope;
    }

    /** Runs before a delivery's scope opens. What it throws counts as the listener's failure. */
    default Envelope receiving(Envelope envelope) throws Exception {
        return envelope;
    }
}
