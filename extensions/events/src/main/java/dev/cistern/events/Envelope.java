package dev.cistern.events;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** An event with its headers. A delivery's scope binds it, so scoped objects can depend on it. Envelopes are immutable. */
public final class Envelope {
    private final Object event;
    private final Map<String, String> headers;

    Envelope(Object event, Map<String, String> headers) {
        this.event = Objects.requireNonNull(event, "event");
        this.headers = headers;
    }

    /** An envelope with no headers, to publish in place of the event. */
    public static Envelope of(Object event) {
        return event instanceof Envelope envelope ? envelope : new Envelope(event, Map.of());
    }

    /** The event. */
    public Object event() {
        return event;
    }

    /** The headers, which cannot be changed. */
    public Map<String, String> headers() {
        return headers;
    }

    /**
     * This with one header added or replaced.
     *
     * @throws IllegalArgumentException if not every transport could carry it
     */
    public Envelope with(String header, String value) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(Names.header(header), Names.headerValue(header, value));
        return new Envelope(event, Collections.unmodifiableMap(more));
    }

    /** Names the event's class and the headers. It leaves out their values, which may be secret. */
    @Override
    public String toString() {
        return event.getClass().getSimpleName() + (headers.isEmpty() ? "" : " with " + headers.keySet());
    }
}
