package dev.cistern.container.test;

import static dev.cistern.container.test.ManualTime.CLOSE_TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import dev.cistern.pool.Hook;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hook's failure that cannot be thrown to anybody is logged. */
class HookFailureTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final ManualTime time = new ManualTime();
    private final IllegalStateException broken = new IllegalStateException("broken");

    private static final class Bare extends RuntimeException {
        private static final long serialVersionUID = 1;

        Bare() {
            super("bare", null, false, false);
        }
    }

    private Container failingAfter(Duration delay) {
        Hook<Object> hook = value -> {
            if (!delay.isZero()) {
                time.sleep(delay);
            }
            throw broken;
        };
        return time.container(b -> {
            b.single(String.class).from(() -> "").lazy().onClose(hook);
            b.scoped(Integer.class).from(() -> 1).onClose(hook);
        });
    }

    @Test
    void afterTheHookWasPassedOver() {
        Container app = failingAfter(CLOSE_TIMEOUT.plus(SECOND));
        app.get(String.class);
        assertThat(time.finish(app.closeAsync())).isInstanceOf(CloseException.class);

        time.pass(SECOND);

        assertThat(warnings.failures()).containsExactly(broken);
    }

    @Test
    void underAnExceptionThatKeepsNoSuppressedOnes() {
        try (Container app = failingAfter(Duration.ZERO)) {
            assertThatThrownBy(() -> app.runInScope(scope -> {
                        scope.get(Integer.class);
                        throw new Bare();
                    }))
                    .isInstanceOf(Bare.class);

            assertThat(warnings.failures()).containsExactly(broken);
        }
    }

    @Test
    void whenCloseFollowsACloseAsyncThatNobodyReads() {
        Container app = failingAfter(SECOND);
        app.get(String.class);
        app.closeAsync();
        time.pass(SECOND);

        app.close();

        assertThat(warnings.failures()).containsExactly(broken);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scope", "container", "reset"})
    void afterTheCallerHasStoppedWaiting(String what) {
        Container app = failingAfter(SECOND);
        Scope scope = app.openScope();
        Object unused = what.equals("scope") ? scope.get(Integer.class) : app.get(String.class);
        CompletableFuture<Void> closed = switch (what) {
            case "scope" -> scope.closeAsync();
            case "reset" -> app.resetAsync(Key.of(String.class));
            default -> app.closeAsync();
        };

        // As orTimeout does.
        closed.completeExceptionally(new TimeoutException());
        time.pass(SECOND);

        assertThat(warnings.failures()).containsExactly(broken);
    }

    @Test
    void whenTheContainerIsClosedFromOneOfItsScopes() {
        Container app = failingAfter(Duration.ZERO);
        app.get(String.class);

        app.runInScope(scope -> app.close());
        time.settle();

        assertThat(warnings.failures()).containsExactly(broken);
    }

    @Test
    void butNotOneThatItsCallerIsGiven() {
        Container app = failingAfter(SECOND);
        app.get(String.class);

        assertThat(time.finish(app.closeAsync())).isSameAs(broken);

        assertThat(warnings.messages()).isEmpty();
    }
}
