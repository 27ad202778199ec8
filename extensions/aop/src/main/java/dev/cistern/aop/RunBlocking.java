package dev.cistern.aop;

import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.jvm.functions.Function2;
import kotlinx.coroutines.BuildersKt;

/** Kotlin code compiled against coroutines 1.11 calls {@code runBlocking} by a name that 1.10 lacks. Java's is in both. */
final class RunBlocking {
    private RunBlocking() {}

    /** Takes a {@code suspend CoroutineScope.() -> Unit}, which Java cannot name. */
    @SuppressWarnings("unchecked")
    static void run(Object block) throws InterruptedException {
        BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE, (Function2<Object, Object, Object>) block);
    }
}
