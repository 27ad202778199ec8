package dev.cistern.json;

import com.fasterxml.jackson.databind.JsonMappingException;

/** A value cannot be read or written. Unlike Jackson's own messages, this one quotes no data, so it may be passed on. */
public final class Unfit extends JsonMappingException {
    private static final long serialVersionUID = 1L;

    /** Takes whole sentences. */
    public Unfit(String reason) {
        super(null, reason);
    }

    /** The failure's reason after a space if it is of this class, and otherwise nothing. */
    public static String reasonOf(Exception failure) {
        return failure instanceof Unfit unfit ? " " + unfit.getOriginalMessage() : "";
    }
}
