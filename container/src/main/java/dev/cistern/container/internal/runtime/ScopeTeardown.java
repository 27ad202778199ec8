package dev.cistern.container.internal.runtime;

import dev.cistern.container.Outcome;
import dev.cistern.container.internal.Access;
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

    private final DefaultScope scope;
    final boolean first;
    private Stage stage;
    private @Nullable Suspension participantsEnded;

    ScopeTeardown(DefaultScope scope, Caller caller, Outcome outcome, @Nullable Throwable primary, boolean first) {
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
            while (step instanceof Suspension suspension) {
                try {
                    suspension.block();
                    step = advance(suspension);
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
    Object advance(@Nullable Suspension over) {
        while (stage != Stage.HOOKS && stage != Stage.DONE) {
            CompletableFuture<?> awaited = prepare();
            if (awaited != null) {
                return new Suspension(this).follow(awaited);
            }
        }
        return super.advance(over);
    }

    /** Takes the next step before the hooks, and returns what it must wait for, if anything. */
    private @Nullable CompletableFuture<?> prepare() {
        switch (stage) {
            case NESTED_SCOPES -> {
                stage = Stage.FACTORIES;
                CompletableFuture<Void> emptied = scope.scopes.refuse();
                if (emptied != null) {
                    scope.scopes.abortAll();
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
        return Grace.forFactories(container, scope.store, quiet).thenAccept(inTime -> {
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
                        new Suspension(this).follow(participants.endOn(container.tasks.own, outcome, leasesInUse));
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
            fail(thrown, Access.get().closeException("Could not complete the scope: " + thrown, thrown));
        }
    }
}
