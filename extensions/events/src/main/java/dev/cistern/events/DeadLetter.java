package dev.cistern.events;

import java.util.LinkedHashMap;
import java.util.Map;

/** A message that a listener has given up. */
public final class DeadLetter {
    private final String listener;
    private final Transport.Message message;
    private final String reason;

    DeadLetter(String listener, Transport.Message message, String reason) {
        this.listener = listener;
        this.message = message;
        this.reason = reason;
    }

    /** The name of the listener. */
    public String listener() {
        return listener;
    }

    /** The message as it arrived. */
    public Transport.Message message() {
        return message;
    }

    /** Why, in one line. It names a failure's class, and quotes neither its message nor the body. */
    public String reason() {
        return reason;
    }

    /** Leaves out the headers that would stop a broker from taking it. */
    Transport.Message addressedTo(String address) {
        Map<String, String> headers = new LinkedHashMap<>();
        int room = Names.ROOM_FOR_HEADERS;
        for (Map.Entry<String, String> header : message.headers().entrySet()) {
            int size = Names.sizeOf(header);
            if (size <= room) {
                headers.put(header.getKey(), header.getValue());
                room -= size;
            }
        }
        headers.put("cistern_event", message.address());
        headers.put("cistern_listener", listener);
        headers.put("cistern_reason", reason);
        return new Transport.Message(address, headers, message.body(), true);
    }

    @Override
    public String toString() {
        return "The listener " + listener + " gave up an event " + message.address() + ". " + reason;
    }
}
