package dev.cistern.events;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.cistern.json.Form;
import dev.cistern.json.Mappers;
import dev.cistern.json.Serialization;
import dev.cistern.json.Unfit;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Turns an event's fields into JSON and back. Only the listener's declared type decides what is made. */
final class Bodies {
    /** Says what is wrong with a body, without quoting it. */
    static final class Undecodable extends Exception {
        private static final long serialVersionUID = 1L;

        Undecodable(String reason) {
            super(reason, null, false, false);
        }
    }

    /** The header in which a sender that has a {@link Serialization} names the body's {@link Form}. */
    static final String FORM = "cistern_form";

    private final int maxBytes;
    private final @Nullable Serialization serialization;
    private final Mappers mappers;
    private final Map<EventType, Mappers.Typed> prepared = new ConcurrentHashMap<>();

    Bodies(int maxBytes, @Nullable Serialization serialization) {
        this.maxBytes = maxBytes;
        this.serialization = serialization;
        mappers = new Mappers(JsonFactory::new, builder -> {}, serialization);
    }

    /** The headers to send, which name the form of this sender's bodies, and never that of an event passed on. */
    Map<String, String> labelled(Map<String, String> headers) {
        if (serialization == null && !headers.containsKey(FORM)) {
            return headers;
        }
        Map<String, String> labelled = new LinkedHashMap<>(headers);
        labelled.compute(
                FORM,
                (name, given) ->
                        serialization == null ? null : serialization.written().label());
        return Collections.unmodifiableMap(labelled);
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
                    "The event " + type.name() + " cannot be written as JSON" + place(e) + "." + Unfit.reasonOf(e), e);
        }
        if (body.length > maxBytes) {
            throw new IllegalArgumentException("The event " + type.name() + " has " + tooMany(body));
        }
        return body;
    }

    Object decode(EventType type, Transport.Message message) throws Undecodable {
        byte[] body = message.body();
        if (body.length > maxBytes) {
            throw new Undecodable("The body has " + tooMany(body));
        }
        Object event;
        ObjectReader reader = prepare(type).reader();
        try (JsonParser parser = reader.createParser(body)) {
            event = Mappers.reading(reader, Form.labelled(message.headers().get(FORM), Form.LIKELY_FIELDS))
                    .readValue(parser);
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
                        + failure.getClass().getSimpleName() + ")." + Unfit.reasonOf(failure)
                : "The body is not JSON.";
    }

    private static String place(Exception failure) {
        return Names.printable(Mappers.place(failure));
    }
}
