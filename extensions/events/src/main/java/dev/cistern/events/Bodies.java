package dev.cistern.events;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.cistern.json.Mappers;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns an event's fields into JSON and back. Only the listener's declared type decides what is made. */
final class Bodies {
    /** Says what is wrong with a body, without quoting it. */
    static final class Undecodable extends Exception {
        private static final long serialVersionUID = 1L;

        Undecodable(String reason) {
            super(reason, null, false, false);
        }
    }

    private final int maxBytes;
    private final Mappers mappers = new Mappers(JsonFactory::new, builder -> {});
    private final Map<EventType, Mappers.Typed> prepared = new ConcurrentHashMap<>();

    Bodies(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Refuses at once a type whose events could never be decoded. */
    Mappers.Typed prepare(EventType type) {
        return prepared.computeIfAbsent(
                type, unused -> mappers.of(TypeFactory.defaultInstance().constructType(type.type())));
    }

    byte[] encode(EventType type, Object event) {
        byte[] body;
        try {
            body = prepare(type).writer().writeValueAsBytes(event);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "The event " + type.name() + " cannot be written as JSON" + place(e) + ".", e);
        }
        if (body.length > maxBytes) {
            throw new IllegalArgumentException("The event " + type.name() + " has " + tooMany(body));
        }
        return body;
    }

    Object decode(EventType type, byte[] body) throws Undecodable {
        if (body.length > maxBytes) {
            throw new Undecodable("The body has " + tooMany(body));
        }
        Object event;
        ObjectReader reader = prepare(type).reader();
        try (JsonParser parser = reader.createParser(body)) {
            event = reader.readValue(parser);
            // Jackson's own check would also run after each Kotlin value class, and fail there.
            if (parser.nextToken() != null) {
                throw new Undecodable("The body goes on after its value.");
            }
        } catch (IOException | RuntimeException e) {
            throw new Undecodable(describe(e, type));
        }
        if (event == null) {
            throw new Undecodable("The body is null.");
        }
        return event;
    }

    private String tooMany(byte[] body) {
        return body.length + " bytes, and maxBodyBytes is " + maxBytes + ".";
    }

    private static String describe(Exception failure, EventType type) {
        if (failure instanceof StreamConstraintsException || failure.getCause() instanceof StreamConstraintsException) {
            return "The body nests deeper than " + Mappers.DEEPEST + ", or has a number or name of absurd length.";
        }
        return failure instanceof JsonMappingException
                ? "The body does not fit " + type.type().getSimpleName() + place(failure) + " ("
                        + failure.getClass().getSimpleName() + ")."
                : "The body is not JSON.";
    }

    private static String place(Exception failure) {
        return Names.printable(Mappers.place(failure));
    }
}
