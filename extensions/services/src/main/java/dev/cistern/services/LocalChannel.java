package dev.cistern.services;

import java.util.Objects;

/** See {@link Channel#local}. Values are encoded all the same, so that callers see what they would across a network. */
final class LocalChannel implements Channel {
    static final String NAME = "local";

    private final Channel json = Channel.json();

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Codec codecFor(ServiceMethod method) {
        return json.codecFor(method);
    }

    @Override
    public Carrier carrier(Carrier http) {
        return (instance, request, patience) -> Objects.requireNonNull(instance.local)
                .handle(request, null, null)
                .response();
    }
}
