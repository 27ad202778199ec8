package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.named;
import static dev.cistern.container.test.ManualTime.CLOSE_TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Bindings;
import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Closing and resetting wait for factories that are running, and name those that they give up on. */
class WorkInFlightTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final Log log = new Log();
    private final ManualTime time = new ManualTime();
    private final CompletableFuture<Void> entered = new CompletableFuture<>();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();
    private final CompletableFuture<String> seen = new CompletableFuture<>();
    private final AtomicBoolean gated = new AtomicBoolean();

    enum Style {
        CONSTRUCTOR,
        WARM_CONSTRUCTOR,
        LAMBDA,
        FUTURE
    }

    /** Tells what had been closed when the factory ended. */
    private String report(Resource db) {
        if (gated.get()) {
            entered.complete(null);
            gate.join();
            seen.complete("closed: " + log.closed);
        }
        return "closed: " + log.closed;
    }

    private Bindings reports(Style style) {
        return b -> {
            b.single(Resource.class).from(() -> log.open("db"));
            switch (style) {
                case CONSTRUCTOR, WARM_CONSTRUCTOR -> b.factory(String.class).from(this::report, Resource.class);
                case LAMBDA -> b.factory(String.class).using(r -> report(r.get(Resource.class)));
                case FUTURE ->
                    b.factory(String.class)
                            .usingAsync(r -> r.getAsync(Resource.class).thenApplyAsync(this::report));
            }
        };
    }

    private Fixtures.Running<String> requestUnderWay(Container app, Style style) {
        for (int i = 0; style == Style.WARM_CONSTRUCTOR && i < 2000; i++) {
            app.get(String.class);
        }
        gated.set(true);
        Fixtures.Running<String> request = inThread(() -> app.get(String.class));
        entered.join();
        return request;
    }

    @AfterEach
    void letFactoriesEnd() {
        gate.complete(null);
    }

    @ParameterizedTest
    @EnumSource
    void closeAwaitsAFactoryThatWasAskedForOutsideAScope(Style style) {
        Container app = time.container(reports(style)).start();
        requestUnderWay(app, style);

        CompletableFuture<Void> closed = app.closeAsync();
        time.pass(CLOSE_TIMEOUT.minusMillis(1));

        assertThat(closed).isNotDone();
        assertThat(log.closed).isEmpty();
        gate.complete(null);
        closed.join();
        assertThat(seen).isCompletedWithValue("closed: []");
        assertThat(log.closed).containsExactly("db");
    }

    @ParameterizedTest
    @EnumSource
    void aResetAwaitsItToo(Style style) {
        try (Container app = time.container(reports(style)).start()) {
            Fixtures.Running<String> request = requestUnderWay(app, style);

            CompletableFuture<Void> reset = app.resetAsync(Key.of(Resource.class));
            time.pass(CLOSE_TIMEOUT.minusMillis(1));

            assertThat(log.closed).isEmpty();
            gate.complete(null);
            assertThat(request.result().join()).isEqualTo("closed: []");
            reset.join();
            assertThat(log.closed).containsExactly("db");
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneThatOutlastsTheTimeoutIsNamed(Style style) {
        Container app = time.container(reports(style)).start();
        requestUnderWay(app, style);

        assertThat(time.finish(app.closeAsync()))
                .isInstanceOf(CloseException.class)
                .hasMessageMatching("The making of String .* did not end within 10000 ms.*");
        assertThat(log.closed).containsExactly("db");
    }

    @Test
    void whatSuchAFactoryReturnsClosesBeforeItsDependency() {
        Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.factory(Resource.class).from(db -> log.open("report", report(db)), named("db"));
                })
                .start();
        gated.set(true);
        Fixtures.Running<Resource> request = inThread(() -> app.get(Resource.class));
        entered.join();

        CompletableFuture<Void> closed = app.closeAsync();
        time.settle();
        gate.complete(null);

        assertThat(request.failure()).hasMessage("Cannot get Resource: the container is closed.");
        closed.join();
        assertThat(log.closed).containsExactly("report", "db");
    }

    @Test
    void aParentAwaitsTheFactoryOfItsChild() {
        Container app = time.container(reports(Style.CONSTRUCTOR)).start();
        Fixtures.Running<String> request = requestUnderWay(app.child(b -> {}), Style.WARM_CONSTRUCTOR);

        CompletableFuture<Void> closed = app.closeAsync();
        time.pass(CLOSE_TIMEOUT.minusMillis(1));
        gate.complete(null);

        assertThat(request.result().join()).isEqualTo("closed: []");
        closed.join();
    }

    @Test
    void aFactoryThatClosesItsOwnContainerIsNotWaitedForByItself() {
        AtomicReference<Container> app = new AtomicReference<>();
        app.set(time.container(b -> {
                    b.single(Resource.class).from(() -> log.open("db"));
                    b.factory(String.class)
                            .from(
                                    db -> {
                                        app.get().close();
                                        return report(db);
                                    },
                                    Resource.class);
                })
                .start());

        assertThat(app.get().get(String.class)).isEqualTo("closed: []");

        app.get().close();
        assertThat(log.closed).containsExactly("db");
    }

    @Test
    void aScopedFactoryThatHangsIsNamed() {
        try (Container app = time.container(b -> b.scoped(String.class).usingAsync(r -> {
            entered.complete(null);
            return new CompletableFuture<>();
        }))) {
            Scope scope = app.openScope();
            scope.getAsync(String.class);
            entered.join();

            assertThat(time.finish(scope.closeAsync())).isNull();

            assertThat(warnings.messages())
                    .singleElement()
                    .asString()
                    .startsWith(
                            "A scope closed without one of its factories. The making of String (WorkInFlightTest.java:");
        }
    }

    @Test
    void aResetAwaitsATreeOfConstructorsThatMeetsItHalfWay() {
        CompletableFuture<Void> atTop = new CompletableFuture<>();
        CompletableFuture<Void> topMayEnd = new CompletableFuture<>();
        try (Container app = time.container(b -> {
                    reports(Style.CONSTRUCTOR).configure(b);
                    b.factory(Integer.class)
                            .from(
                                    (report, db) -> {
                                        atTop.complete(null);
                                        topMayEnd.join();
                                        return log.closed.size();
                                    },
                                    String.class,
                                    Resource.class);
                })
                .start()) {
            gated.set(true);
            Fixtures.Running<Integer> request = inThread(() -> app.get(Integer.class));
            entered.join();
            CompletableFuture<Void> reset = app.resetAsync(Key.of(Resource.class));
            time.settle();

            gate.complete(null);
            atTop.join();
            while (time.settle() > 0) {
                Thread.onSpinWait();
            }
            topMayEnd.complete(null);

            assertThat(request.result().join())
                    .as("closed before the top was made")
                    .isZero();
            reset.join();
        }
    }
}
