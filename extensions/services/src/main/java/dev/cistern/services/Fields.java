package dev.cistern.services;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the fields of a body's outermost object, in whatever order they come. */
final class Fields {
    private Fields() {}

    /** From the start of an object, moves to the value of a field. False if it has none. */
    static boolean seek(JsonParser in, String field) throws IOException {
        if (in.currentToken() != JsonToken.START_OBJECT) {
            throw new Malformed("The body is not an object.");
        }
        for (String name = next(in); name != null; name = next(in)) {
            if (name.equals(field)) {
                return true;
            }
            in.skipChildren();
        }
        return false;
    }

    /** Reads a whole body, so that it is known to be well formed, and gives those of the named fields that are text. */
    static Map<String, String> texts(Encoding encoding, byte[] body, Set<String> wanted) {
        return encoding.read(body, in -> {
            if (in.currentToken() != JsonToken.START_OBJECT) {
                throw new Malformed("The body is not an object.");
            }
            Map<String, String> found = new HashMap<>();
            for (String name = next(in); name != null; name = next(in)) {
                if (wanted.contains(name) && in.currentToken() != JsonToken.VALUE_NULL) {
                    found.put(name, in.currentToken() == JsonToken.VALUE_STRING ? in.getText() : "");
                }
                in.skipChildren();
            }
            encoding.expectEnd(in);
            return found;
        });
    }

    private static @Nullable String next(JsonParser in) throws IOException {
        if (in.nextToken() != JsonToken.FIELD_NAME) {
            return null;
        }
        String name = in.currentName();
        in.nextToken();
        return name;
    }
}
