package dev.cistern.events.stomp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Mends three things ahead of the client's parser. Any sender can cause them, and each would end the link at every delivery.
 *
 * <ul>
 *   <li>The parser throws on a {@code content-length} of 0, so that is left out.
 *   <li>Artemis passes on a sender's {@code ack} header ahead of its own, so only the last is kept.
 *   <li>Artemis passes on another protocol's text with no length, so a NUL in it ends the frame. The rest is left out.
 * </ul>
 */
final class FrameMender extends ByteToMessageDecoder {
    private static final String LENGTH = "content-length:";
    private static final Pattern FIRST_LINE = Pattern.compile("(CONNECTED|MESSAGE|RECEIPT|ERROR)?\r?\n");
    private static final Pattern POSITIVE = Pattern.compile("0*[1-9]\\d{0,9}");

    private final StringBuilder head = new StringBuilder();
    private String ack = "";
    private boolean inBody;
    private long counted;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (inBody) {
            out.add(in.readRetainedSlice(partOfBody(in)));
            return;
        }
        int length = in.bytesBefore((byte) '\n');
        if (length < 0) {
            return;
        }
        // Latin-1 leaves every byte as it is.
        String line =
                in.readCharSequence(length + 1, StandardCharsets.ISO_8859_1).toString();
        if (head.isEmpty()) {
            line = line.substring(line.lastIndexOf(0) + 1);
            if (!FIRST_LINE.matcher(line).matches()) {
                return;
            }
        }
        if (line.equals("\n") || line.equals("\r\n")) {
            inBody = !head.isEmpty(); // Otherwise it is a heartbeat.
            out.add(Unpooled.copiedBuffer(head.append(ack).append(line), StandardCharsets.ISO_8859_1));
            head.setLength(0);
            ack = "";
        } else if (line.startsWith("ack:")) {
            ack = line;
        } else if (!line.startsWith(LENGTH)) {
            head.append(line);
        } else {
            String value = line.substring(LENGTH.length()).strip();
            if (counted == 0 && POSITIVE.matcher(value).matches()) {
                counted = Long.parseLong(value);
                head.append(LENGTH).append(value).append('\n');
            }
        }
    }

    /** First the bytes that the length counts, then all up to the NUL that ends the frame. */
    private int partOfBody(ByteBuf in) {
        if (counted > 0) {
            int part = (int) Math.min(counted, in.readableBytes());
            counted -= part;
            return part;
        }
        int end = in.bytesBefore((byte) 0);
        inBody = end < 0;
        return inBody ? in.readableBytes() : end + 1;
    }
}
