package dev.cistern.events.stomp;

import dev.cistern.events.Transport.Message;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.stomp.Command;
import io.vertx.ext.stomp.Frame;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns messages into frames and back. */
final class Messages {
    private static final Pattern USERS_HEADER = Pattern.compile(
            "(?i)(?!(?:ack|content-length|content-type|correlation-id|destination|destination-type|expires|message-id"
                    + "|ingress-timestamp|native_message_id|persistent|priority|receipt|redelivered|reply-to"
                    + "|subscription|timestamp|transaction|type)$|amq|jms)[a-z0-9][a-z0-9._-]*");

    // Artemis reads a large frame so slowly that a much larger one would never be confirmed in time.
    private static final int DEAD_LETTERS_BYTES = 16 << 20;

    private Messages() {}

    static Message read(String address, Frame frame) {
        Map<String, String> headers = new LinkedHashMap<>(frame.getHeaders());
        headers.keySet().removeIf(USERS_HEADER.asMatchPredicate().negate());
        return new Message(
                address,
                Collections.unmodifiableMap(headers),
                frame.hasEmptyBody() ? new byte[0] : frame.getBody().getBytes(),
                Boolean.parseBoolean(frame.getHeader("persistent")));
    }

    static Frame write(Message message, Map<String, String> destination) {
        Map<String, String> headers = new LinkedHashMap<>(message.headers());
        headers.putAll(destination);
        headers.put("persistent", Boolean.toString(message.durable()));
        headers.put(Frame.CONTENT_TYPE, "application/json");
        // Artemis hands a body with a length to other protocols as bytes, and one without as text.
        if (!isText(message.body())) {
            headers.put(Frame.CONTENT_LENGTH, Integer.toString(message.body().length));
        }
        return new Frame(Command.SEND, headers, Buffer.buffer(message.body()));
    }

    /** Cuts a dead letter to what the broker takes in time, since the original would otherwise block its queue. */
    static Message fitted(Message letter) {
        Map<String, String> kept = new LinkedHashMap<>(letter.headers());
        byte[] body = letter.body();
        if (body.length > DEAD_LETTERS_BYTES) {
            kept.put("cistern_cut_from", Integer.toString(body.length));
            body = Arrays.copyOf(body, DEAD_LETTERS_BYTES);
        }
        return new Message(letter.address(), kept, body, letter.durable());
    }

    private static boolean isText(byte[] body) {
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(body))
                    .toString();
            return !text.isEmpty() && text.indexOf(0) < 0;
        } catch (CharacterCodingException binary) {
            return false;
        }
    }
}
