package dev.cistern.cache;

import static dev.cistern.json.MapperPair.remade;

import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import dev.cistern.json.Contents;
import dev.cistern.json.Form;
import dev.cistern.json.MapperPair;
import dev.cistern.json.Serialization;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the results of one function into entries and back. Jackson's messages quote values, so they are never passed on. */
final class ValueCodec {
    final JavaType type;

    private final String function;
    private final int shape;
    private final ObjectReader reader;
    private final Set<Integer> shapesByFields;
    private final ObjectReader readerByFields;
    private final ObjectWriter writer;

    /** @throws IllegalArgumentException if the type cannot be decoded */
    ValueCodec(String function, JavaType type, MapperPair mappers, @Nullable Serialization serialization) {
        this.function = function;
        this.type = type;
        try {
            Shape described = new Shape(type, serialization);
            ObjectMapper mapper = mapperFor(described, mappers);
            checkDecodable(described, mapper);
            shape = described.fingerprint();
            shapesByFields = Shape.fingerprintsByFields(type);
            reader = mapper.readerFor(remade(mapper, type)).withAttribute(Form.class, Form.SERIALIZER);
            readerByFields = reader.withAttribute(Form.class, Form.FIELDS);
            writer = mapper.writerFor(remade(mapper, type));
        } catch (IllegalArgumentException refused) {
            String advice = new Contents(type, serialization).advice();
            throw new IllegalArgumentException(
                    "The results of " + function + " cannot be stored: " + refused.getMessage() + "."
                            + (advice.isEmpty() ? "" : advice + "."),
                    refused.getCause());
        }
        new Contents(type, serialization).warnOfIgnoredAnnotations();
    }

    private static ObjectMapper mapperFor(Shape shape, MapperPair mappers) {
        for (JavaType each : shape.classes.keySet()) {
            if (KotlinClasses.isKotlin(each.getRawClass())) {
                try {
                    return mappers.forKotlin();
                } catch (LinkageError missing) {
                    throw new IllegalArgumentException(
                            each.getRawClass().getName()
                                    + " is a Kotlin class. Add the dependency com.fasterxml.jackson.module:jackson-module-kotlin",
                            missing);
                }
            }
        }
        return mappers.forJava();
    }

    private void checkDecodable(Shape shape, ObjectMapper mapper) {
        DeserializationContext context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createDummyInstance(mapper.getDeserializationConfig());
        try {
            context.findRootValueDeserializer(remade(mapper, type));
            for (Map.Entry<JavaType, String> each : shape.classes.entrySet()) {
                if (context.findRootValueDeserializer(remade(mapper, each.getKey()))
                                instanceof BeanDeserializerBase bean
                        && !canCreate(bean.getValueInstantiator())) {
                    throw new IllegalArgumentException(each.getValue() + " is a "
                            + each.getKey().getRawClass().getName()
                            + ", which cannot be constructed. Make it a record, or give it a constructor without"
                            + " parameters or a @JsonCreator");
                }
            }
        } catch (JsonMappingException undecodable) {
            // This one is about types: no value exists yet.
            throw new IllegalArgumentException(undecodable.getOriginalMessage(), undecodable);
        }
    }

    private static boolean canCreate(ValueInstantiator instantiator) {
        return instantiator.canInstantiate()
                || instantiator.canCreateFromBigDecimal()
                || instantiator.canCreateFromBigInteger();
    }

    /**
     * Null if the result is too large.
     *
     * @throws IllegalStateException if it would not come back the same
     */
    byte @Nullable [] encode(String hash, @Nullable Object value) {
        if (value == null) {
            // No JSON at all, since an empty Optional is written as null.
            return EntryFormat.pack(hash, shape, new byte[0]);
        }
        Capped out = new Capped();
        String difference;
        try {
            writer.writeValue(out, value);
            byte[] json = out.bytes.toByteArray();
            difference = Likeness.difference(value, reader.readValue(json));
            if (difference == null) {
                return EntryFormat.pack(hash, shape, json);
            }
        } catch (IOException | RuntimeException e) {
            if (out.full) {
                return null;
            }
            difference = " cannot be written and read back (" + e.getClass().getSimpleName()
                    + "). It may hold a subclass of a"
                    + " declared type or a null key, contain itself, or be nested deeper than " + EntryJson.MAX_DEPTH;
        }
        throw new IllegalStateException("A result of " + function + " cannot be stored: result" + difference + ".");
    }

    /** @throws EntryFormat.Unreadable if the entry is corrupt or of another type */
    @Nullable
    Object decode(String hash, byte[] entry) {
        int claimed = EntryFormat.shapeOf(entry);
        boolean byFields = claimed != shape && shapesByFields.contains(claimed);
        byte[] json = EntryFormat.unpack(hash, byFields ? claimed : shape, entry);
        try {
            return json.length == 0 ? null : (byFields ? readerByFields : reader).readValue(json);
        } catch (IOException | RuntimeException e) {
            throw new EntryFormat.Unreadable("its JSON does not fit " + type.toCanonical() + " ("
                    + e.getClass().getSimpleName() + ")");
        }
    }

    private static final class Capped extends OutputStream {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        boolean full;

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] more, int offset, int length) throws IOException {
            if (length > EntryFormat.MAX_BYTES - bytes.size()) {
                full = true;
                throw new IOException("The result is too large.");
            }
            bytes.write(more, offset, length);
        }
    }
}
