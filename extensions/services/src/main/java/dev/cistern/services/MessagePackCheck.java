package dev.cistern.services;

import dev.cistern.json.Mappers;
import java.io.IOException;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePackException;
import org.msgpack.core.MessageUnpacker;

/** Walks a body before it is decoded, since the decoder has no limit of depth, and allocates whatever length a header claims. */
final class MessagePackCheck {
    private MessagePackCheck() {}

    static void check(byte[] body) {
        long[] left = new long[Mappers.DEEPEST + 1];
        left[0] = 1;
        try (MessageUnpacker in = MessagePack.newDefaultUnpacker(body)) {
            for (int depth = 0; depth >= 0; ) {
                if (left[depth]-- == 0) {
                    depth--;
                    continue;
                }
                long members = membersOfNext(in);
                if (members >= 0) {
                    if (++depth > Mappers.DEEPEST) {
                        throw new Malformed(Encoding.TOO_DEEP);
                    }
                    left[depth] = members;
                }
            }
            if (in.hasNext()) {
                throw new Malformed("The body goes on after its value.");
            }
        } catch (IOException | MessagePackException e) {
            throw new Malformed("The body is not well-formed MessagePack.");
        }
    }

    /** Skips a scalar, for which it gives -1. */
    private static long membersOfNext(MessageUnpacker in) throws IOException {
        return switch (in.getNextFormat().getValueType()) {
            case ARRAY -> in.unpackArrayHeader();
            case MAP -> 2L * in.unpackMapHeader();
            case EXTENSION -> throw new Malformed("The body has a MessagePack extension type, which is not supported.");
            default -> {
                in.skipValue();
                yield -1;
            }
        };
    }
}
