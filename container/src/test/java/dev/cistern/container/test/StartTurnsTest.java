package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocking constructors take turns at start, whichever thread made what they need. */
class StartTurnsTest {
    private final Log log = new Log();
    private final ManualTime time = new ManualTime();

    private Resource construct(String name) {
        log.opened.add(name + " begins");
        time.sleep(Duration.ofSeconds(1));
        log.opened.add(name + " ends");
        return new Resource(name, log);
    }

    private CompletableFuture<String> after(int seconds) {
        CompletableFuture<String> ready = new CompletableFuture<>();
        time.schedule(() -> ready.complete("ready"), Duration.ofSeconds(seconds).toNanos());
        return ready;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void inTheSameOrderWhicheverIsReadyFirst(int secondsForA) {
        Key<String> forA = Key.of(String.class).named("a");
        Key<String> forB = Key.of(String.class).named("b");
        try (Container app = time.container(b -> {
            b.single(forA).usingAsync(r -> after(secondsForA));
            b.single(forB).usingAsync(r -> after(2));
            b.single(named("a")).from(ready -> construct("a"), forA);
            b.single(named("b")).from(ready -> construct("b"), forB);
        })) {
            assertThat(time.finish(app.startAsync())).isNull();

            assertThat(log.opened).containsExactly("a begins", "a ends", "b begins", "b ends");
            assertThat(time.passed()).as("the futures overlap").isEqualTo(Duration.ofSeconds(secondsForA + 2L));
        }
    }

    @Test
    void aFutureMayWaitForAConstructorWhoseTurnComesLater() {
        try (Container app = time.container(b -> {
            b.single(String.class).usingAsync(r -> r.getAsync(named("later")).thenApply(later -> later.name));
            b.single(named("earlier")).from(ready -> construct("earlier"), Key.of(String.class));
            b.single(Integer.class).usingAsync(r -> after(1).thenApply(String::length));
            b.single(named("later")).from(ready -> construct("later"), Key.of(Integer.class));
        })) {
            assertThat(time.finish(app.startAsync())).isNull();

            assertThat(log.opened).containsExactly("later begins", "later ends", "earlier begins", "earlier ends");
        }
    }
}
