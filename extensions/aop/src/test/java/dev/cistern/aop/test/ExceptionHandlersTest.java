package dev.cistern.aop.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.aop.Aspect;
import dev.cistern.aop.Call;
import dev.cistern.aop.ExceptionHandler;
import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ExceptionHandlersTest {
    private final List<String> seen = new ArrayList<>();

    private final Bindings handlers = binder -> {
        binder.include(ExceptionHandlers.on(Exception.class, (failure, source) -> "recovered in " + source));
        binder.include(ExceptionHandlers.on(IOException.class, (failure, source) -> {
            seen.add("io");
            throw failure.getMessage() == null ? failure : new UncheckedIOException(failure);
        }));
        binder.include(ExceptionHandlers.on(FileNotFoundException.class, (failure, source) -> {
            seen.add("file");
            throw failure;
        }));
    };

    private final Work work = Work.advisedBy(
            Call::proceed,
            handlers,
            Aspect.on(Pointcut.within(Work.class)).order(1).around(ExceptionHandlers.class));

    @Test
    void aFailureIsPassedOnFromTheMostSpecificHandlerUntilOneRecovers() throws Exception {
        assertThat(work.plain(() -> {
                    throw new FileNotFoundException();
                }))
                .isEqualTo("recovered in Real.plain");
        assertThat(work.future(() -> CompletableFuture.failedFuture(new IOException()))
                        .join())
                .isEqualTo("recovered in Real.future");
        assertThat(seen).containsExactly("file", "io", "io");
    }

    @Test
    void aTranslationIsNotHandledAgain() {
        assertThatThrownBy(() -> work.plain(() -> {
                    throw new IOException("translate");
                }))
                .isInstanceOf(UncheckedIOException.class);
    }

    @Test
    void whatHasNoHandlerOrIsACancellationPassesUnchanged() {
        Error error = new AssertionError();
        CancellationException cancellation = new CancellationException();

        assertThatThrownBy(() -> work.plain(() -> {
                    throw error;
                }))
                .isSameAs(error);
        assertThatThrownBy(() -> work.plain(() -> {
                    throw cancellation;
                }))
                .isSameAs(cancellation);
    }

    @Test
    void aHandlerMayBeInjectedAndATypeHasOnlyOne() throws Throwable {
        record Fixed(String answer) implements ExceptionHandler<Exception> {
            @Override
            public Object handle(Exception failure, Object source) {
                return answer;
            }
        }
        Bindings injected = binder -> {
            binder.provide(String.class, "fixed");
            binder.single(Fixed.class).from(Fixed::new, String.class);
            binder.include(ExceptionHandlers.on(IOException.class, Fixed.class));
        };

        assertThat(Container.of(Registry.of(injected))
                        .get(ExceptionHandlers.class)
                        .handle(new IOException(), this))
                .isEqualTo("fixed");
        assertThatThrownBy(() -> Registry.of(binder -> {
                    binder.include(injected);
                    binder.include(handlers);
                }))
                .isInstanceOf(WiringException.class)
                .hasMessageContaining("IOException");
    }
}
