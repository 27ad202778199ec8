package dev.cistern.aop.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Call;
import dev.cistern.aop.Pointcut;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AdviceTest {
    private final List<Object> seen = new CopyOnWriteArrayList<>();

    static Stream<Exception> failures() {
        return Stream.of(
                new IOException("checked"),
                new CompletionException(new IOException("inside")),
                new CancellationException(),
                new InterruptedException());
    }

    @ParameterizedTest
    @MethodSource("failures")
    void anExceptionPassesEveryKindOfAdviceAsTheSameObject(Exception failure) {
        Work work = Work.advisedBy(
                Advice.after((call, result) -> seen.add("after")),
                Aspect.on(Pointcut.within(Work.class))
                        .order(1)
                        .onError((call, thrown) -> seen.add(thrown))
                        .around(call -> call.proceed().thenApply(result -> result)));

        assertThatThrownBy(() -> work.plain(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThatThrownBy(() -> work.future(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(seen).containsExactly(failure, failure);
    }

    @Test
    void aFutureMethodIsSeenOnceAtItsRealCompletion() throws Exception {
        Work work = Work.advisedBy(Advice.after((call, result) -> seen.add(result)));
        CompletableFuture<Object> later = new CompletableFuture<>();
        CompletableFuture<Object> failing = new CompletableFuture<>();
        IOException failure = new IOException();

        CompletableFuture<Object> result = work.future(() -> later);
        CompletableFuture<Object> failed = work.future(() -> failing.thenApply(value -> value));
        assertThat(seen).isEmpty();
        later.complete("done");
        failing.completeExceptionally(failure);

        assertThat(result.join()).isEqualTo("done");
        assertThatThrownBy(failed::get).cause().isSameAs(failure);
        assertThat(seen).containsExactly("done");
    }

    @Test
    void cancellingTheFutureCancelsTheMethodsOwn() throws Exception {
        Work work = Work.advisedBy(Advice.onError((call, failure) -> seen.add(failure.getClass())));
        CompletableFuture<Object> own = new CompletableFuture<>();

        CompletableFuture<Object> result = work.future(() -> own);

        assertThat(result.cancel(true)).isTrue();
        assertThat(own).isCancelled();
        assertThat(seen).containsExactly(CancellationException.class);
    }

    @Test
    void adviceRunsByOrderAndThenAsWritten() {
        Pointcut twice = Pointcut.methodNamed("twice");
        Work work = Work.advisedBy(
                Advice.before(call -> seen.add("middle")),
                Aspect.on(twice).order(-1).before(call -> seen.add("inner")),
                Aspect.on(twice)
                        .order(1)
                        .after((call, result) -> seen.add(result))
                        .before(call -> seen.add("first " + call))
                        .before(call -> seen.add(call.arguments())));

        assertThat(work.twice(2)).isEqualTo(4);
        assertThat(seen).containsExactly("first Real.twice", List.of(2), "middle", "inner", 4);
    }

    @Test
    void adviceMayProceedWithOtherArgumentsAgainOrNotAtAll() {
        Advice again = call -> call.proceed().thenCompose(result -> call.proceedWith(result));
        Advice never = call -> CompletableFuture.completedFuture(((Work) call.target()).twice(5));

        assertThat(Work.advisedBy(again).twice(3)).isEqualTo(12);
        assertThat(Work.advisedBy(never).twice(3)).isEqualTo(10);
    }

    @Test
    void argumentsAndResultsThatDoNotFitAreNamed() {
        assertThatThrownBy(() -> Work.advisedBy(call -> call.proceedWith("x")).twice(1))
                .hasMessage("Argument 1 of Real.twice is int, but an advice passed java.lang.String.");
        assertThatThrownBy(() -> Work.advisedBy(call -> call.proceedWith(1, 2)).twice(1))
                .hasMessage("Real.twice takes 1 arguments, but an advice passed 2.");
        assertThatThrownBy(() -> Work.advisedBy(call -> CompletableFuture.completedFuture(null))
                        .twice(1))
                .hasMessage("Real.twice must give int, but an advice or exception handler gave null.");
        assertThatThrownBy(() -> Work.advisedBy(call -> null).twice(1)).hasMessageContaining("returned null");
    }

    @Test
    void aPlainMethodStaysOnItsThreadWhileAdviceWaits() throws Exception {
        CompletableFuture<Object> soon = new CompletableFuture<>();
        Work work = Work.advisedBy(call ->
                call.await(soon.completeOnTimeout(1, 20, TimeUnit.MILLISECONDS)).thenCompose(unused -> call.proceed()));

        assertThat(work.plain(Thread::currentThread)).isSameAs(Thread.currentThread());
    }

    @Test
    void anInterruptEndsAWaitAndLeavesTheStageAndTheFlag() {
        CompletableFuture<Object> never = new CompletableFuture<>();
        Work work = Work.advisedBy(call -> call.await(never));
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> work.twice(1)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(never).isNotDone();
    }

    @Test
    void aProxyNeverGivesItsTargetAwayAndActsAsItInCollections() {
        Work work = Work.advisedBy(Advice.before(call -> seen.add(call.target())));

        assertThat(work.self())
                .isSameAs(work)
                .hasSameHashCodeAs(seen.get(0))
                .hasToString(seen.get(0).toString());
        assertThat(new ArrayList<>(List.of(work)).contains(work)).isTrue();
        assertThat(seen).hasSize(1);
    }

    @Test
    void aFailingObserverIsSuppressedUnderTheFailure() {
        IOException own = new IOException("own");
        Work work = Work.advisedBy(Advice.onError((call, failure) -> {
            throw own;
        }));

        assertThatThrownBy(() -> work.plain(() -> {
                    throw new SQLException("first");
                }))
                .hasMessage("first")
                .hasSuppressedException(own);
    }

    @Test
    void aTimeoutOnTheFutureCountsAsCancellation() throws Exception {
        CompletableFuture<Object> own = new CompletableFuture<>();

        Work.advisedBy(Call::proceed).future(() -> own).completeExceptionally(new TimeoutException());

        assertThat(own).isCancelled();
    }

    @Test
    void whatAFutureMethodThrowsOnAnotherThreadFailsItsFutureHoweverSoon() throws Exception {
        IOException failure = new IOException();
        Work work =
                Work.advisedBy(call -> CompletableFuture.supplyAsync(call::proceed, task -> new Thread(task).start())
                        .join());

        CompletableFuture<Object> result = work.future(() -> {
            throw failure;
        });

        assertThatThrownBy(result::get).cause().isSameAs(failure);
    }
}
