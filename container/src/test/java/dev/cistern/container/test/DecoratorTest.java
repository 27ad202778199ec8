package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class DecoratorTest {
    private final Log log = new Log();

    record Closer(AutoCloseable inner) implements AutoCloseable {
        @Override
        public void close() throws Exception {
            inner.close();
        }
    }

    @Test
    void decoratorsAndPostProcessorsApplyInOrderOnceForASingleton() {
        try (Container app = containerOf(binder -> {
            binder.decorate(String.class, 3).using(resolver -> resolver.get(String.class) + 3);
            binder.postProcess(key -> key.rawType() == String.class, 2)
                    .from((text, key) -> text + " " + key + " ", Object.class, Key.class);
            binder.decorate(String.class, 1).from((n, text) -> text + n, Integer.class, String.class);
            binder.single(String.class).from(() -> "base").onCreate(log.opened::add);
            binder.provide(Integer.class, 1);
        })) {
            assertThat(app.get(String.class)).isEqualTo("base1 String 3").isSameAs(app.get(String.class));
            assertThat(log.opened).containsExactly("base");
        }
    }

    @Test
    void aSecondKeyIsDecoratedAloneAndTheOriginalClosesOnce() {
        try (Container app = containerOf(binder -> {
            binder.single(Resource.class).from(() -> log.open("real"));
            binder.bind(AutoCloseable.class, Resource.class);
            binder.decorate(AutoCloseable.class, 0).from(Closer::new, AutoCloseable.class);
            binder.scoped(Object.class).from(forwarded -> forwarded, AutoCloseable.class);
        })) {
            app.runInScope(scope -> assertThat(scope.get(Object.class)).isNotSameAs(scope.get(Resource.class)));
            assertThat(log.closed).isEmpty();
        }
        assertThat(log.closed).containsExactly("real");
    }

    @Test
    void aPoolsItemsAreDecoratedOnceAndDestroyedAsTheyWereMade() throws Exception {
        try (Container app = containerOf(binder -> {
            binder.pool(Resource.class).from(() -> log.open("item")).maxSize(1);
            binder.decorate(Resource.class, 0)
                    .from(inner -> log.open("around " + inner.name), Resource.class)
                    .onClose(Resource::close);
        })) {
            Resource leased = app.inScope(scope -> scope.get(Resource.class));
            try (Lease<Resource> lease = app.get(new Key<Pool<Resource>>() {}).acquire()) {
                assertThat(lease.get()).isSameAs(leased);
            }
        }
        assertThat(log.closed).containsExactly("around item", "item");
    }

    @Test
    void aFailedHookClosesTheInstanceAndALaterRequestMakesAnother() {
        try (Container app = containerOf(binder -> binder.single(Resource.class)
                .from(() -> log.open("try " + log.opened.size()))
                .onCreate(resource -> assertThat(resource.name).isEqualTo("try 1")))) {
            assertThatThrownBy(() -> app.get(Resource.class)).isInstanceOf(CreationException.class);
            assertThat(log.closed).containsExactly("try 0");
            assertThat(app.get(Resource.class).name).isEqualTo("try 1");
        }
        assertThat(log.closed).containsExactly("try 0", "try 1");
    }

    @Test
    void aPostProcessorMustKeepTheType() {
        Container app = containerOf(binder -> {
            binder.single(Resource.class).from(() -> log.open("real"));
            binder.postProcess(key -> true, 0).from(() -> "text");
        });
        assertThat(messageOf(CreationException.class, app::start))
                .isEqualTo("Could not create Resource (here): its decorator returned a java.lang.String.");
        assertThat(log.closed).containsExactly("real");
    }

    @Test
    void misusedDecoratorsAreReported() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> containerOf(binder -> {
                            binder.provide(String.class, "");
                            binder.decorate(String.class, 1).from(() -> "a");
                            binder.decorate(String.class, 1).from(() -> "b");
                            binder.decorate(String.class, 2);
                            binder.decorate(Log.class, 0).from(Log::new);
                        })))
                .startsWith("3 problems")
                .contains("Nothing provides Log.", "Say how to decorate", "String has two decorators of order 1.");
    }

    @Test
    void startHooksRunAfterAllSingletonsDependenciesFirstAndAFailureRollsBack() {
        Container app = containerOf(binder -> {
            binder.single(named("a"))
                    .using(r -> log.open("a", r.get(named("b"))))
                    .onStart(a -> {
                        throw new IOException("port taken");
                    });
            binder.single(named("b")).from(() -> log.open("b")).onStart(b -> log.opened.add("b started"));
        });
        assertThat(messageOf(CreationException.class, app::start))
                .isEqualTo("Could not start Resource named \"a\" (here): java.io.IOException: port taken");
        assertThat(log.opened).containsExactly("b", "a", "b started");
        assertThat(log.closed).containsExactly("a", "b");
    }

    @Test
    void blockingConstructorsStartSideBySideOnTheGivenExecutor() {
        CyclicBarrier together = new CyclicBarrier(3);
        ExecutorService three = Executors.newFixedThreadPool(3, task -> new Thread(task, "given"));
        Registry registry = Registry.of(binder -> {
            binder.single(Log.class).from(() -> log);
            for (String name : List.of("a", "b", "c")) {
                binder.single(named(name))
                        .from(shared -> shared.open(Thread.currentThread().getName(), together.await()), Log.class);
            }
        });
        Container.builder(registry).parallelStart(three).build().start().close();
        three.shutdown();
        assertThat(log.closed).containsExactly("given", "given", "given");
    }

    @Test
    void bindingsNamedAgainInAnOverrideDecorateOnce() {
        Bindings module = binder -> {
            binder.provide(String.class, "text");
            binder.decorate(String.class, 0).from(text -> text + "!", String.class);
        };
        try (Container app = Container.of(Registry.of(module).overriddenBy(binder -> binder.include(module)))) {
            assertThat(app.get(String.class)).isEqualTo("text!");
        }
    }

    @Test
    void theirConditionalAndDefaultPartsDecorateOnceToo() {
        Bindings module = binder -> {
            binder.provide(String.class, "text");
            // It captures, and so is a new object each time, as Kotlin's blocks are.
            String mark = String.valueOf('!');
            binder.onlyIf(
                    profiles -> true,
                    outer -> outer.defaults(
                            inner -> inner.decorate(String.class, 0).from(text -> text + mark, String.class)));
        };
        try (Container app = Container.of(Registry.of(module).overriddenBy(binder -> binder.include(module)))) {
            assertThat(app.get(String.class)).isEqualTo("text!");
        }
    }
}
