package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Scope;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpanEndTest {
    private static final Lifespan TENANT = () -> "acme";

    private final Log log = new Log();

    @Test
    void aSecondEndWaitsForTheObjectsToo() {
        ManualTime time = new ManualTime();
        try (Container app = time.container(b -> b.scoped(Resource.class)
                .from(() -> log.open("tenant"))
                .per(TENANT)
                .onClose(tenant -> {
                    time.sleep(Duration.ofSeconds(1));
                    tenant.close();
                }))) {
            app.get(Resource.class);
            CompletableFuture<Void> first = app.endAsync(TENANT, "acme");

            CompletableFuture<Void> second = app.endAsync(TENANT, "acme");
            time.pass(Duration.ofMillis(999));

            assertThat(second).isNotDone();
            assertThat(time.finish(second)).isNull();
            assertThat(log.closed).containsExactly("tenant");
            first.join();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"container", "scope", "future"})
    void requestsThatRaceTheEndBeginANewSpan(String asker) {
        AtomicInteger made = new AtomicInteger();
        AtomicInteger closed = new AtomicInteger();
        AtomicBoolean over = new AtomicBoolean();
        try (Container app = containerOf(b -> {
            b.scoped(Integer.class).from(made::incrementAndGet).per(TENANT).onClose(number -> closed.incrementAndGet());
            b.scoped(String.class)
                    .from(number -> "tenant " + number, Integer.class)
                    .per(TENANT);
        })) {
            List<Fixtures.Running<Boolean>> callers = Stream.generate(() -> inThread(() -> {
                        while (!over.get()) {
                            switch (asker) {
                                case "container" -> app.get(String.class);
                                case "scope" -> app.runInScope(scope -> scope.get(String.class));
                                default -> app.getAsync(String.class).join();
                            }
                        }
                        return true;
                    }))
                    .limit(2)
                    .toList();

            while (made.get() < 2000
                    && callers.stream().noneMatch(caller -> caller.result().isDone())) {
                app.endAsync(TENANT, "acme").join();
            }
            over.set(true);

            assertThat(callers)
                    .allSatisfy(caller -> assertThat(caller.failure()).isNull());
        }
        assertThat(closed).hasValue(made.get());
    }

    @Test
    void theLeaseOfASpanWhoseUserWasCutShortIsNotLentAgain() {
        ManualTime time = new ManualTime();
        try (Container app = time.container(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).maxSize(1);
            b.scoped(AtomicReference.class)
                    .from(item -> new AtomicReference<>(item), Resource.class)
                    .per(TENANT);
        })) {
            Object inUse = app.openScope().get(AtomicReference.class).get();

            assertThat(time.finish(app.endAsync(TENANT, "acme"))).isNull();

            app.runInScope(next -> assertThat(next.get(Resource.class)).isNotSameAs(inUse));
        }
    }

    @Test
    void aScopeIsNotCutShortBecauseAThreadThatWorkedInItHasEnded() throws InterruptedException {
        ManualTime time = new ManualTime();
        try (Container app = time.container(b ->
                        b.scoped(Resource.class).from(() -> log.open("parser")).per(Lifespan.THREAD));
                Scope batch = app.openScope()) {
            inThread(() -> batch.get(Resource.class)).thread().join();

            app.get(Resource.class);
            time.pass(Duration.ofHours(1));

            batch.complete();
            assertThat(log.closed).isEmpty();
        }
        assertThat(log.closed).hasSize(2);
    }

    @Test
    void spansThatUseEachOtherStillClose() {
        Lifespan region = () -> "eu";
        ManualTime time = new ManualTime();
        Container app = time.container(b -> {
            b.scoped(Integer.class).from(() -> 1).per(TENANT);
            b.scoped(Long.class).from(() -> 2L).per(region);
            b.scoped(Resource.class)
                    .from(used -> log.open("tenant"), Long.class)
                    .per(TENANT);
            b.scoped(AutoCloseable.class)
                    .from(used -> log.open("region"), Integer.class)
                    .per(region);
        });
        app.get(Resource.class);
        app.get(AutoCloseable.class);

        assertThat(time.finish(app.closeAsync())).isNull();

        assertThat(log.closed).containsExactlyInAnyOrder("tenant", "region");
    }
}
