package dev.cistern.services;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import java.io.IOException;

/** Refuses an integer that is out of its type's range. MessagePack's parser would cut off the high bits. */
final class WholeNumbers extends JsonParserDelegate {
    WholeNumbers(JsonParser parser) {
        super(parser);
    }

    @Override
    public byte getByteValue() throws IOException {
        return (byte) within(Byte.MIN_VALUE, Byte.MAX_VALUE);
    }

    @Override
    public short getShortValue() throws IOException {
        return (short) within(Short.MIN_VALUE, Short.MAX_VALUE);
    }

    @Override
    public int getIntValue() throws IOException {
        return (int) within(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public long getLongValue() throws IOException {
        return within(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private long within(long least, long most) throws IOException {
        long value = delegate.getLongValue();
        boolean huge = getNumberType() == NumberType.BIG_INTEGER
                && getBigIntegerValue().bitLength() >= Long.SIZE;
        if (huge || value < least || value > most) {
            throw new InputCoercionException(this, "The number is out of range.", currentToken(), long.class);
        }
        return value;
    }
}
