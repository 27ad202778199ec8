package dev.cistern.events.amqp;

import dev.cistern.events.Transport;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.qpid.protonj2.buffer.ProtonBuffer;
import org.apache.qpid.protonj2.buffer.ProtonBufferAllocator;
import org.apache.qpid.protonj2.codec.CodecFactory;
import org.apache.qpid.protonj2.codec.Decoder;
import org.apache.qpid.protonj2.codec.DecoderState;
import org.apache.qpid.protonj2.codec.Encoder;
import org.apache.qpid.protonj2.codec.EncoderState;
import org.apache.qpid.protonj2.types.Binary;
import org.apache.qpid.protonj2.types.messaging.AmqpSequence;
import org.apache.qpid.protonj2.types.messaging.AmqpValue;
import org.apache.qpid.protonj2.types.messaging.ApplicationProperties;
import org.apache.qpid.protonj2.types.messaging.Data;
import org.apache.qpid.protonj2.types.messaging.Header;
import org.jspecify.annotations.Nullable;

/** Turns messages into AMQP sections and back, on one thread. */
final class Messages {
    private static final int ROOM_FOR_HEADERS = 128;

    private final Encoder encoder = CodecFactory.getDefaultEncoder();
    private final EncoderState encoding = encoder.newEncoderState();
    private final Decoder decoder = CodecFactory.getDefaultDecoder();
    private final DecoderState decoding = decoder.newDecoderState();

    static byte[] remainderOf(ProtonBuffer buffer) {
        byte[] bytes = new byte[buffer.getReadableBytes()];
        buffer.readBytes(bytes, 0, bytes.length);
        return bytes;
    }

    /** Text goes as a string, which JMS reads as a TextMessage. The body of a dead letter may be none, and keeps its bytes. */
    ProtonBuffer encode(Transport.Message message) {
        byte[] body = message.body();
        ProtonBuffer sections = ProtonBufferAllocator.defaultAllocator().allocate(body.length + ROOM_FOR_HEADERS);
        encoder.writeObject(sections, encoding, new Header().setDurable(message.durable()));
        if (!message.headers().isEmpty()) {
            encoder.writeObject(sections, encoding, new ApplicationProperties(message.headers()));
        }
        String text = new String(body, StandardCharsets.UTF_8);
        boolean isText = Arrays.equals(text.getBytes(StandardCharsets.UTF_8), body);
        encoder.writeObject(sections, encoding, isText ? new AmqpValue<>(text) : new Data(body));
        return sections;
    }

    /** Never fails. Where there is neither text nor bytes, the body is the whole AMQP encoding, which is never JSON. */
    Transport.Message decode(String address, @Nullable ProtonBuffer sections) {
        Map<String, String> headers = new LinkedHashMap<>();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        boolean durable = false;
        boolean readable = true;
        if (sections == null) {
            return new Transport.Message(address, headers, new byte[0], false);
        }
        int start = sections.getReadOffset();
        try {
            while (readable && sections.isReadable()) {
                Object section = decoder.readObject(sections, decoding);
                if (section instanceof Header header) {
                    durable = header.isDurable();
                } else if (section instanceof ApplicationProperties properties && properties.getValue() != null) {
                    properties.getValue().forEach((name, value) -> addHeader(headers, name, value));
                } else {
                    readable = addBody(body, section);
                }
            }
        } catch (RuntimeException malformed) {
            readable = false;
            decoding.reset();
        }
        byte[] bytes = readable ? body.toByteArray() : remainderOf(sections.setReadOffset(start));
        return new Transport.Message(address, headers, bytes, durable);
    }

    private static boolean addBody(ByteArrayOutputStream body, Object section) {
        if (section instanceof Data data && data.hasBinary()) {
            body.writeBytes(data.getValue());
        } else if (section instanceof AmqpValue<?> value) {
            if (value.getValue() instanceof String text) {
                body.writeBytes(text.getBytes(StandardCharsets.UTF_8));
            } else if (value.getValue() instanceof Binary binary) {
                body.writeBytes(binary.asByteArray());
            } else {
                return value.getValue() == null;
            }
        }
        return !(section instanceof AmqpSequence);
    }

    private static void addHeader(Map<String, String> headers, String name, Object value) {
        // On a dead letter Artemis would act on its own properties again, and drop it as a duplicate, say.
        if (name == null || value == null || name.startsWith("_AMQ")) {
            return;
        }
        if (value instanceof Binary binary) {
            headers.put(name, Base64.getEncoder().encodeToString(binary.asByteArray()));
        } else {
            headers.put(name, value instanceof Date date ? date.toInstant().toString() : value.toString());
        }
    }
}
