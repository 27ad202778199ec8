package dev.cistern.cache;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Frames a result's JSON as an entry, as docs/cache.md specifies. */
final class EntryFormat {
    /** Of JSON. It keeps an entry within a MongoDB document. */
    static final int MAX_BYTES = 15 << 20;

    static final String LIMIT = "15 MiB of JSON";

    private static final int COMPRESS_OVER = 16 << 10;
    private static final short MAGIC = 0x4345;
    private static final byte VERSION = 1;
    private static final byte PLAIN = 0;
    private static final byte COMPRESSED = 1;
    private static final int SHAPE_AT = 4;
    private static final int HEADER = 12;
    private static final int CHECKSUM = 4;

    /** Its message gives the reason, and nothing of the content. */
    static final class Unreadable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unreadable(String reason) {
            super(reason);
        }
    }

    private EntryFormat() {}

    static byte[] pack(String hash, int shape, byte[] json) {
        boolean compress = json.length > COMPRESS_OVER;
        byte[] body = compress ? deflated(json) : json;
        ByteBuffer entry = ByteBuffer.allocate(HEADER + body.length + CHECKSUM);
        entry.putShort(MAGIC)
                .put(VERSION)
                .put(compress ? COMPRESSED : PLAIN)
                .putInt(shape)
                .putInt(json.length)
                .put(body);
        return entry.putInt(checksum(hash, entry.array())).array();
    }

    /** The fingerprint that an entry claims, which {@link #unpack} has yet to check. */
    static int shapeOf(byte[] entry) {
        return entry.length < HEADER ? 0 : ByteBuffer.wrap(entry).getInt(SHAPE_AT);
    }

    static byte[] unpack(String hash, int shape, byte[] entry) {
        ByteBuffer header = ByteBuffer.wrap(entry);
        require(entry.length >= HEADER + CHECKSUM && header.getShort() == MAGIC, "it is not a cache entry");
        int version = Byte.toUnsignedInt(header.get());
        if (version != VERSION) {
            throw new Unreadable("it has format version " + version + ", and this library reads " + VERSION);
        }
        require(header.getInt(entry.length - CHECKSUM) == checksum(hash, entry), "its checksum is wrong");
        byte encoding = header.get();
        require(encoding == PLAIN || encoding == COMPRESSED, "its compression is unknown");
        require(header.getInt() == shape, "the result type has changed since it was written");
        int length = header.getInt();
        require(length >= 0 && length <= MAX_BYTES, "it is over " + LIMIT);
        byte[] body = Arrays.copyOfRange(entry, HEADER, entry.length - CHECKSUM);
        byte[] json = encoding == PLAIN ? body : inflated(body, length + 1);
        require(json.length == length, "its length is wrong");
        return json;
    }

    private static void require(boolean condition, String reason) {
        if (!condition) {
            throw new Unreadable(reason);
        }
    }

    /** It covers the key too, so that an entry in the wrong place is noticed. */
    private static int checksum(String hash, byte[] entry) {
        CRC32 crc = new CRC32();
        crc.update(hash.getBytes(StandardCharsets.US_ASCII));
        crc.update(entry, 0, entry.length - CHECKSUM);
        return (int) crc.getValue();
    }

    private static byte[] deflated(byte[] json) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(bytes)) {
            out.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static byte[] inflated(byte[] body, int atMost) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(body))) {
            return in.readNBytes(atMost);
        } catch (IOException e) {
            throw new Unreadable("it cannot be decompressed");
        }
    }
}
