package dev.cistern.container;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Shows the bindings that count to each {@link Review}. */
final class Reviews {
    record Declared(Declaration declaration) implements Review.Binding {
        @Override
        public Key<?> key() {
            return declaration.key;
        }

        @Override
        public Review.Origin origin() {
            if (declaration.forAsker || declaration.selector || declaration.contributions != null) {
                return Review.Origin.OTHER;
            }
            return switch (declaration.lifetime) {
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

    private Reviews() {}

    static void apply(Declarations declarations, List<Declaration> bindings, Set<Key<?>> superseded) {
        Set<Key<?>> unused = new HashSet<>(superseded);
        bindings.forEach(binding -> binding.neededKeys().forEach(unused::remove));
        List<Review.Binding> shown = bindings.stream()
                .filter(binding -> !unused.contains(binding.boundKey()))
                .<Review.Binding>map(Declared::new)
                .toList();
        for (Review review : List.copyOf(declarations.reviews)) {
            List<Declaration> added = declarations.run(binder -> review.review(shown, binder));
            if (!added.isEmpty()) {
                throw new IllegalStateException(
                        "A review may not declare a binding, but declared " + added.get(0) + ".");
            }
        }
    }
}
