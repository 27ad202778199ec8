package dev.cistern.aop.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Call;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Current;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class WeavingTest {
    private final List<String> seen = new ArrayList<>();
    private final Aspect marked = Aspect.on(Pointcut.annotated(Marked.class)).before(call -> seen.add(call.toString()));

    interface Store<T> {
        T save(T value);
    }

    interface Names extends Store<String> {}

    static final class FinalNames implements Names {
        @Marked
        @Override
        public String save(String value) {
            return value;
        }
    }

    static class Counter implements AutoCloseable {
        final String name;
        private int count;

        Counter(List<String> log) {
            log.add("made");
            name = "counter";
        }

        @Marked
        int next() {
            return ++count;
        }

        int nextButOne() {
            next();
            return next();
        }

        @Override
        public void close() {
            count = -10;
        }
    }

    static class WithFinalMethod {
        @Marked
        public final void run() {}
    }

    static class WithFinalGetter {
        private int count;

        @Marked
        public void add() {
            count++;
        }

        public final int count() {
            return count;
        }
    }

    static class WithHelper implements Runnable {
        @Override
        public void run() {
            helper();
        }

        @Marked
        private void helper() {}
    }

    private Container start(Bindings bindings) {
        return Container.of(Registry.of(binder -> {
                    binder.include(marked);
                    binder.include(bindings);
                }))
                .start();
    }

    @Test
    void aClassIsAdvisedWithoutASecondConstructionAndACallOnThisIsNot() {
        Container app = start(binder -> binder.single(Counter.class).from(() -> new Counter(seen)));
        Counter counter = app.get(Counter.class);

        assertThat(List.of(counter.next(), counter.nextButOne(), counter.name)).containsExactly(1, 3, "counter");
        assertThat(seen).containsExactly("made", "Counter.next");
        app.close();
        assertThat(counter.next()).isEqualTo(-9);
    }

    @Test
    void aFinalClassIsAdvisedAtItsInterfaceWhateverItsLifetime() {
        List<Bindings> ways = List.of(
                binder -> binder.single(Names.class).from(FinalNames::new),
                binder -> binder.factory(Names.class).from(FinalNames::new),
                binder -> binder.pool(Names.class).from(FinalNames::new),
                binder -> binder.provide(Names.class, new FinalNames()),
                binder -> {
                    binder.scoped(FinalNames.class).from(FinalNames::new);
                    binder.bind(Names.class, FinalNames.class);
                },
                binder -> {
                    binder.single(FinalNames.class).from(FinalNames::new);
                    binder.bind(Names.class, FinalNames.class);
                });
        for (Bindings way : ways) {
            try (Container app = start(way)) {
                assertThat(app.<String, RuntimeException>inScope(
                                scope -> scope.get(Names.class).save("x")))
                        .isEqualTo("x");
            }
        }
        assertThat(seen).hasSameSizeAs(ways).containsOnly("FinalNames.save");
    }

    @Test
    void anObjectWithNoPickedMethodIsNotWrapped() {
        Container app = start(binder -> binder.single(Work.class).from(Work.Real::new));

        assertThat(app.get(Work.class)).isExactlyInstanceOf(Work.Real.class);
    }

    @Test
    void aClosingWrapperClosesItsObjectOnce() {
        class Closing implements AutoCloseable {
            @Marked
            @Override
            public void close() {
                seen.add("closed");
            }
        }
        start(binder -> binder.single(AutoCloseable.class).from(Closing::new)).close();

        assertThat(seen).containsExactly("closed");
    }

    @Test
    void allThatCannotBeAdvisedIsReportedBeforeAnythingIsMade() {
        Throwable refusal = catchThrowable(() -> start(binder -> {
            binder.declaredAt("A").factory(FinalNames.class).from(FinalNames::new);
            binder.declaredAt("B").scoped(WithFinalMethod.class).from(WithFinalMethod::new);
            binder.declaredAt("C")
                    .single(WithFinalGetter.class)
                    .from(WithFinalGetter::new)
                    .lazy();
            binder.declaredAt("D").single(WithHelper.class).from(WithHelper::new);
        }));

        assertThat(refusal)
                .isInstanceOf(WiringException.class)
                .hasMessageContainingAll(
                        "4 problems",
                        """
                FinalNames.save cannot be advised, because FinalNames is final.
                     bound as  FinalNames (A)
                     Make the class and the method open (in Java, not final), or bind it to an interface and ask for that.
                """,
                        "WithFinalMethod.run cannot be advised, because it is final.",
                        "because WithFinalGetter.count is final, and on a proxy would not see the field count.",
                        "WithHelper.helper cannot be advised, because it is private.");
    }

    @Test
    void whatOnlyTheObjectShowsFailsTheStart() {
        assertThatThrownBy(() -> start(binder -> binder.single(Runnable.class).from(WithHelper::new)))
                .isInstanceOf(CreationException.class)
                .hasMessageContaining("WithHelper.helper cannot be advised, because it is private.");
    }

    @Test
    void askingForAFinalClassPastItsAdviceIsRefused() {
        assertThatThrownBy(() -> start(binder -> {
                    binder.single(FinalNames.class).from(FinalNames::new);
                    binder.bind(Names.class, FinalNames.class);
                    binder.declaredAt("A").single(String.class).from(names -> names.save("x"), FinalNames.class);
                }))
                .hasMessageContaining("String (A) asks for FinalNames, which would bypass its advice.");
        assertThatThrownBy(() -> start(binder -> {
                    binder.scoped(FinalNames.class).from(FinalNames::new);
                    binder.bind(Names.class, FinalNames.class);
                    binder.declaredAt("A").single(String.class).from(names -> "", new Key<Current<FinalNames>>() {});
                }))
                .hasMessageContaining("String (A) asks for FinalNames, which would bypass its advice.");
    }

    @Test
    void twoAspectsOfOneOrderOnOneMethodAreRefusedWithTheirLines() {
        assertThatThrownBy(() -> start(binder -> {
                    binder.single(Counter.class).from(() -> new Counter(seen));
                    binder.include(Aspect.on(Pointcut.methodNamed("next")).around(Call::proceed));
                }))
                .hasMessageFindingMatch("the aspect at WeavingTest.java:\\d+, which both have order 0");
    }

    @Test
    void adviceIsInjectedAndClosesAfterWhatItAdvises() {
        record Logging(List<String> log) implements Advice {
            @Override
            public CompletionStage<?> around(Call call) {
                log.add("advised");
                return call.proceed();
            }
        }
        Aspect aspect = Aspect.on(Pointcut.returning(int.class)).around(Logging.class);
        Bindings work = binder -> {
            binder.include(aspect);
            binder.single(Work.class).from(Work.Real::new).onClose(unused -> seen.add("work closed"));
        };
        assertThatThrownBy(() -> start(work)).hasMessageContaining("Nothing provides Logging");

        try (Container app = start(binder -> {
            binder.include(work);
            binder.single(Logging.class).from(() -> new Logging(seen)).onClose(unused -> seen.add("advice closed"));
        })) {
            assertThat(app.get(Work.class).twice(1)).isEqualTo(2);
        }
        assertThat(seen).containsExactly("advised", "work closed", "advice closed");
    }

    @Test
    void pointcutsPickByNamePatternTypeAnnotationAndStyle() throws Exception {
        assertThat(picked(Pointcut.methodMatching("t.*|p.*"))).containsExactly("plain", "twice");
        assertThat(picked(Pointcut.asynchronous())).containsExactly("future");
        assertThat(picked(Pointcut.synchronous()
                        .and(Pointcut.returning(Number.class).not())))
                .containsExactly("plain");
        assertThat(picked(Pointcut.classNamed("Real").and(Pointcut.methodNamed("twice"))))
                .containsExactly("twice");
        assertThat(picked(Pointcut.classMatching("dev\\.cistern\\..*Real"))).hasSize(3);
        assertThat(picked(Pointcut.classAnnotated(Marked.class).or(Pointcut.within(Names.class))))
                .isEmpty();
        assertThatThrownBy(() -> Pointcut.annotated(Override.class)).hasMessageContaining("@Retention(RUNTIME)");
    }

    private static List<String> picked(Pointcut pointcut) throws Exception {
        List<String> names = new ArrayList<>();
        Work work = Container.of(Registry.of(binder -> {
                    binder.factory(Work.class).from(Work.Real::new);
                    binder.include(Aspect.on(pointcut)
                            .before(call -> names.add(call.operation().name())));
                }))
                .get(Work.class);
        work.plain(() -> 1);
        work.future(CompletableFuture::new);
        work.twice(1);
        return names;
    }

    @Test
    void overridingTheInterfaceOfAFinalClassIsNoFault() {
        Registry registry = Registry.of(binder -> {
            binder.include(marked);
            binder.single(FinalNames.class).from(FinalNames::new);
            binder.bind(Names.class, FinalNames.class);
        });
        Registry faked = registry.overriddenBy(binder -> binder.provide(Names.class, name -> "fake"));

        assertThat(Container.of(faked).get(Names.class).save("x")).isEqualTo("fake");
    }

    @Test
    void anInheritedResultTypeDecidesTheStyle() {
        interface Later extends Supplier<CompletableFuture<String>> {}
        CompletableFuture<String> own = new CompletableFuture<>();
        Container app = start(binder -> {
            binder.provide(Later.class, () -> own);
            binder.include(
                    Aspect.on(Pointcut.returning(String.class)).after((call, result) -> seen.add("got " + result)));
        });

        CompletableFuture<String> result = app.get(Later.class).get();
        own.complete("it");

        assertThat(result).isCompletedWithValue("it");
        assertThat(seen).containsExactly("got it");
    }

    @Test
    void aFinalMethodThatWouldLockTheProxyIsRefused() {
        class Locking implements Runnable {
            @Marked
            @Override
            public void run() {}

            @Override
            public final synchronized String toString() {
                return "locking";
            }
        }
        assertThatThrownBy(() -> start(binder -> binder.single(Locking.class).from(Locking::new)))
                .hasMessageContaining("Locking.toString is final, and on a proxy would take another lock.");
    }
}
