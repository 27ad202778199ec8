package dev.cistern.aop.test;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs whatever a test hands in, as a plain or a future method. */
interface Work {
    Object plain(Callable<?> body) throws Exception;

    CompletableFuture<Object> future(Callable<CompletableFuture<Object>> body) throws Exception;

    int twice(int number);

    Work self();

    final class Real implements Work {
        @Override
        public Object plain(Callable<?> body) throws Exception {
            return body.call();
        }

        @Override
        public CompletableFuture<Object> future(Callable<CompletableFuture<Object>> body) throws Exception {
            return body.call();
        }

        @Override
        public int twice(int number) {
            return 2 * number;
        }

        @Override
        public Work self() {
            return this;
        }
    }

    static Work advisedBy(Advice advice, Bindings... more) {
        return Container.of(Registry.of(binder -> {
                    binder.single(Work.class).from(Real::new);
                    binder.include(Aspect.on(Pointcut.within(Work.class)).around(advice));
                    List.of(more).forEach(binder::include);
                }))
                .get(Work.class);
    }
}
