package dev.cistern.container;

import dev.cistern.container.internal.declare.Declaration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A declaration as a {@link Review} sees it. It stands here because the sealed interface needs it in this package. */
record ReviewedBinding(Declaration declaration) implements Review.Binding {
    @Override
    public Key<?> key() {
        return declaration.key;
    }

    @Override
    public Review.Origin origin() {
        if (declaration.forAsker || declaration.selector || declaration.contributions != null) {
            return Review.Origin.OTHER;
        }
        return switch (declaration.kind) {
            case PROVIDED -> Review.Origin.VALUE;
            case SINGLE -> Review.Origin.SINGLE;
            case FACTORY, SCOPED, POOLED -> Review.Origin.REPEATED;
            case ALIAS -> Review.Origin.SECOND_KEY;
            default -> Review.Origin.OTHER;
        };
    }

    @Override
    public List<Key<?>> needs() {
        return declaration.neededKeys();
    }

    @Override
    public @Nullable Object value() {
        return declaration.value;
    }

    @Override
    public String toString() {
        return declaration.toString();
    }
}
