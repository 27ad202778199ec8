package dev.cistern.check;

import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Pending;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/** Knows the library methods that run a block before they return, wait for a result, or only serve the compiler. */
final class PlatformCalls {
    private static final String COROUTINES = "kotlinx/coroutines/";

    /** Each runs its block exactly once, and fails if that does. */
    private static final Set<String> RUN_ONCE = Set.of(
            COROUTINES + "CoroutineScopeKt.coroutineScope",
            COROUTINES + "SupervisorKt.supervisorScope",
            COROUTINES + "BuildersKt.withContext",
            COROUTINES + "BuildersKt.runBlocking",
            COROUTINES + "BuildersKt.runBlockingK",
            COROUTINES + "TimeoutKt.withTimeout",
            COROUTINES + "InterruptibleKt.runInterruptible",
            "dev/cistern/dsl/OpenBlockingKt.openBlocking",
            "dev/cistern/dsl/BorrowKt.borrow");

    private static final Set<String> WAITING = Set.of("get", "join", "await");

    /** The stage that each gives fails if a stage that it is given does. */
    private static final Set<String> CHAINING = Set.of(
            "thenApply",
            "thenApplyAsync",
            "thenCompose",
            "thenComposeAsync",
            "thenCombine",
            "thenCombineAsync",
            "toCompletableFuture");

    private final Calls calls;

    PlatformCalls(Calls calls) {
        this.calls = calls;
    }

    /** Without the suffixes that Kotlin adds for default arguments and value classes. */
    static String sourceName(MethodInsnNode call) {
        for (int i = 0; i < call.name.length(); i++) {
            if (call.name.charAt(i) == '$' || call.name.charAt(i) == '-') {
                return call.name.substring(0, i);
            }
        }
        return call.name;
    }

    static Value functionAmong(MethodInsnNode call, List<Value> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            if (Functions.isFunctionType(Calls.typeOfArgument(call, i))) {
                return arguments.get(i);
            }
        }
        return Opaque.UNKNOWN;
    }

    /** The effects of the call, or null if it is not one of these. */
    @Nullable
    Effects recognise(Place place, MethodInsnNode call, List<Value> arguments) {
        if (call.name.equals("getCOROUTINE_SUSPENDED")) {
            return Effects.returning(Opaque.SUSPENDED);
        } else if (call.name.equals("nullOutSpilledVariable") || call.owner.equals("kotlin/jvm/internal/Intrinsics")) {
            return Effects.NONE;
        } else if (call.owner.equals("java/util/Objects") && call.name.equals("requireNonNull")) {
            return Effects.returning(arguments.get(0));
        } else if (!arguments.isEmpty() && arguments.get(0) instanceof Pending pending && isOfLibrary(call)) {
            return onPending(place, call, pending, arguments);
        } else if (!Value.anyHoldsResolver(arguments)) {
            return null;
        }
        String method = call.owner + "." + sourceName(call);
        if (RUN_ONCE.contains(method)) {
            return calls.functions.invoke(place, functionAmong(call, arguments), List.of());
        } else if (method.equals(COROUTINES + "BuildersKt.async")) {
            Effects block = calls.functions.invoke(place, functionAmong(call, arguments), List.of());
            return block.then(calls.escapes.of(place, block.returned(), "returns its resolver"))
                    .noSurerThan(Timing.LATER)
                    .giving(new Pending(block.requests()));
        }
        return call.owner.equals("java/lang/Object") && call.name.equals("getClass") ? Effects.NONE : null;
    }

    private static boolean isOfLibrary(MethodInsnNode call) {
        return call.owner.startsWith("java/util/concurrent/Complet")
                || call.owner.equals(COROUTINES + "Deferred")
                || call.owner.equals("dev/cistern/container/Provider")
                || call.owner.equals("dev/cistern/container/LazyValue")
                || call.owner.equals("dev/cistern/dsl/DeferredKt")
                || call.owner.equals(COROUTINES + "future/FutureKt");
    }

    private @Nullable Effects onPending(Place place, MethodInsnNode call, Pending pending, List<Value> arguments) {
        // A coroutine's join does not rethrow its failure.
        if (WAITING.contains(call.name) && !(call.name.equals("join") && call.owner.startsWith(COROUTINES))) {
            return pending.awaited();
        }
        if (!CHAINING.contains(call.name)) {
            return null;
        }
        List<Request> requests = new ArrayList<>();
        for (Value argument : arguments) {
            if (argument instanceof Pending stage) {
                stage.requests().stream()
                        .filter(request -> !requests.contains(request))
                        .forEach(requests::add);
            }
        }
        return calls.escapes
                .ofAll(place, arguments, "hands its resolver to a stage")
                .giving(new Pending(requests));
    }
}
