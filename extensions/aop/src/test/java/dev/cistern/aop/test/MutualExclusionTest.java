package dev.cistern.aop.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.aop.MutualExclusion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class MutualExclusionTest {
    private final Work work = Work.advisedBy(new MutualExclusion());

    @Test
    void aFutureHoldsTheLockUntilItCompletesAndACancelledWaiterLeaves() throws Exception {
        List<String> entered = new CopyOnWriteArrayList<>();
        CompletableFuture<Object> holder = new CompletableFuture<>();
        work.future(() -> holder);
        CompletableFuture<Object> gone = work.future(() -> CompletableFuture.completedFuture(entered.add("gone")));
        CompletableFuture<Object> last = work.future(() -> CompletableFuture.completedFuture(entered.add("last")));

        gone.cancel(false);
        assertThat(entered).isEmpty();
        holder.completeExceptionally(new IOException());
        last.join();

        assertThat(entered).containsExactly("last");
    }

    @Test
    void aLongQueueIsServedInOrder() throws Exception {
        List<Integer> entered = new ArrayList<>();
        CompletableFuture<Object> holder = new CompletableFuture<>();
        CompletableFuture<Object> last = work.future(() -> holder);
        for (int i = 0; i < 10_000; i++) {
            int number = i;
            last = work.future(() -> CompletableFuture.completedFuture(entered.add(number)));
        }
        holder.complete(0);
        last.join();

        assertThat(entered).hasSize(10_000).isSorted();
    }

    @Test
    void aThreadMayEnterAgain() throws Exception {
        assertThat(work.plain(() -> work.twice(2))).isEqualTo(4);
    }

    @Test
    void aFutureKeepsTheLockAfterItsCallerHasGone() throws Exception {
        CompletableFuture<Object> running = new CompletableFuture<>();
        work.future(() -> running).cancel(true);
        CompletableFuture<Object> next =
                work.future(() -> CompletableFuture.completedFuture(running.getNow("too soon")));

        running.complete("ended");

        assertThat(next.join()).isEqualTo("ended");
    }
}
