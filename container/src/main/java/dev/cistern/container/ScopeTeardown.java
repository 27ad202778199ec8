package dev.cistern.container;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Closes a scope: its nested scopes, then what is still being made for it, then what it owns, and last its participants. */
final class ScopeTeardown extends Teardown {
    private enum Stage {
        NESTED_SCOPES,
        FACTORIES,
        LOAD,
        HOOKS,
        ANOTHER_CLOSER,
        DONE
    }

    private final ActiveScope scope;
    final boolean first;
    private Stage stage;
    private @Nullable Wait participantsEnded;

    ScopeTeardown(ActiveScope scope, Caller caller, Outcome outcome, @Nullable Throwable primary, boolean first) {
        super(scope, caller, outcome, primary);
        this.scope = scope;
        this.first = first;
        this.stage = first ? Stage.NESTED_SCOPES : Stage.ANOTHER_CLOSER;
    }

    /** Runs to the end on this thread, and keeps any interrupt for afterwards. */
    void runUninterruptibly() {
        interrupted = Thread.interrupted();
        try {
            Object step = advance(null);
            while (step instanceof Wait wait) {
                try {
                    wait.block();
                    step = advance(wait);
                } catch (InterruptedException interrupt) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    Object advance(@Nullable Wait over) {
        while (stage != Stage.HOOKS && stage != Stage.DONE) {
            CompletableFuture<?> awaited = prepare();
            if (awaited != null) {
                return new Wait(this).follow(awaited);
            }
        }
        return super.advance(over);
    }

    /** Takes the next step before the hooks, and returns what it must wait for, if anything. */
    private @Nullable CompletableFuture<?> prepare() {
        switch (stage) {
            case NESTED_SCOPES -> {
                stage = Stage.FACTORIES;
                CompletableFuture<Void> emptied = scope.children.refuse();
                if (emptied != null) {
                    scope.children.abortAll();
                }
                return emptied;
            }
            case FACTORIES -> {
                stage = Stage.LOAD;
                CompletableFuture<Void> quiet = scope.store.seal();
                return quiet == null ? null : awaitFactories(quiet);
            }
            case LOAD -> {
                stage = Stage.HOOKS;
                loadStore();
                staysOwned = scope.store.isBusy();
                leasesInUse = scope.leasesInUse;
                return null;
            }
            default -> {
                stage = Stage.DONE;
                return scope.whenClosed();
            }
        }
    }

    private CompletableFuture<Void> awaitFactories(CompletableFuture<Void> quiet) {
        return Grace.forFactories(engine, scope.store, quiet).thenAccept(inTime -> {
            if (!inTime) {
                scope.markLeasesInUse();
            }
        });
    }

    @Override
    boolean needsSorting() {
        return scope.askedLate;
    }

    @Override
    Object finish() {
        if (first) {
            Participants participants = scope.takeParticipants(true);
            if (participants != null && caller != Caller.THREAD) {
                participantsEnded =
                        new Wait(this).follow(participants.endOn(engine.threads.elastic(), outcome, leasesInUse));
                return participantsEnded;
            }
            if (participants != null) {
                participantFailed(participants.end(outcome, leasesInUse));
            } else if (participantsEnded != null) {
                participantFailed(participantsEnded.failure);
            }
            scope.markClosed();
        }
        return super.finish();
    }

    private void participantFailed(@Nullable Throwable thrown) {
        if (thrown != null) {
            fail(thrown, new CloseException("Could not complete the scope: " + thrown, thrown));
        }
    }
}
