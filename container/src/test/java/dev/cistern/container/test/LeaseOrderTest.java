package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One caller takes one item of a pool, and all callers take the items of several pools in the same order. */
class LeaseOrderTest {
    private static final Duration BRIEFLY = Duration.ofSeconds(5);

    private final Log log = new Log();

    record Cart(Resource item) {}

    record Checkout(Resource item, Cart cart) {}

    @ParameterizedTest
    @ValueSource(strings = {"constructor", "lambda", "future", "earlier request"})
    void aRequestAndItsSessionShareOneLease(String style) {
        try (Container app = containerOf(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).maxSize(1).acquireTimeout(BRIEFLY);
            b.scoped(Cart.class).from(Cart::new, Resource.class).per("session");
            if (style.equals("lambda")) {
                b.scoped(Checkout.class).using(r -> new Checkout(r.get(Resource.class), r.get(Cart.class)));
            } else {
                b.scoped(Checkout.class).from(Checkout::new, Resource.class, Cart.class);
            }
        })) {
            try (Scope session = app.openScope(ScopeOptions.DEFAULT.named("session"))) {
                Checkout checkout = session.inScope(request -> {
                    if (style.equals("earlier request")) {
                        request.get(Resource.class);
                    }
                    return style.equals("future")
                            ? request.getAsync(Checkout.class).join()
                            : request.get(Checkout.class);
                });

                assertThat(checkout.item()).isSameAs(checkout.cart().item());
                assertThat(session.get(Resource.class)).isSameAs(checkout.item());
            }
            app.runInScope(scope -> scope.get(Resource.class));
        }
        assertThat(log.closed).containsExactly("item");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoPoolsThatAreDeclaredInOppositeOrdersDoNotDeadlock(boolean throughParts) {
        Key<String> a = Key.of(String.class).named("a");
        Key<String> b = Key.of(String.class).named("b");
        try (Container app = containerOf(binder -> {
                    for (String pool : List.of("p", "q")) {
                        binder.pool(named(pool))
                                .from(() -> log.open(pool))
                                .maxSize(10)
                                .acquireTimeout(BRIEFLY);
                        binder.scoped(Key.of(Cart.class).named(pool)).from(Cart::new, named(pool));
                    }
                    Function<String, Key<?>> need =
                            pool -> throughParts ? Key.of(Cart.class).named(pool) : named(pool);
                    binder.scoped(a).from((p, q) -> "a", need.apply("p"), need.apply("q"));
                    binder.scoped(b).from((q, p) -> "b", need.apply("q"), need.apply("p"));
                })
                .start()) {
            // While these hold every item, the requests queue at whichever pool they turn to first.
            List<Scope> holders = Stream.generate(app::openScope).limit(10).toList();
            holders.forEach(holder -> holder.get(a));
            List<CompletableFuture<?>> requests = new ArrayList<>();
            for (int i = 0; i < 200; i++) {
                Scope scope = app.openScope();
                requests.add(scope.getAsync(i % 2 == 0 ? a : b).whenComplete((value, failure) -> scope.closeAsync()));
            }

            holders.forEach(Scope::close);

            assertThat(requests)
                    .allSatisfy(request -> assertThat(request.join()).isIn("a", "b"));
        }
    }
}
