package dev.cistern.services;

/** Says what is wrong with a message, without quoting its values. */
final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Malformed(String reason) {
        super(reason, null, false, false);
    }
}
