package dev.cistern.pool.internal.support;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;

/** What is closed when nobody has said how, and in which way. The answer is the same on every JDK. */
public final class Closeables {
    /** The classes of {@code Dispatchers.IO} and {@code Dispatchers.Default}, whose {@code close} throws. */
    private static final Set<String> SHARED_DISPATCHERS = Set.of(
            "kotlinx.coroutines.scheduling.DefaultIoScheduler", "kotlinx.coroutines.scheduling.DefaultScheduler");

    private Closeables() {}

    /** An executor is {@link AutoCloseable} only from JDK 19 on. */
    public static boolean canBeClosed(Object value) {
        return value instanceof AutoCloseable || value instanceof ExecutorService;
    }

    /** Whether it belongs to the whole JVM, so that a factory which returns it has only handed it on. */
    public static boolean isShared(Object value) {
        return value == System.out
                || value == System.err
                || value == System.in
                || (value instanceof ForkJoinPool && value == ForkJoinPool.commonPool())
                || (value instanceof FileSystem && value == FileSystems.getDefault())
                || SHARED_DISPATCHERS.contains(value.getClass().getName());
    }

    /** Closes it if it can be closed and is not shared. */
    public static void close(Object value) throws Exception {
        if (isShared(value)) {
            return;
        }
        if (value instanceof AutoCloseable closeable) {
            closeable.close();
        } else if (value instanceof ExecutorService executor) {
            shutDown(executor);
        }
    }

    /** Lets the tasks finish. An interrupt stops them instead, and is kept. */
    private static void shutDown(ExecutorService executor) {
        executor.shutdown();
        boolean interrupted = false;
        while (!executor.isTerminated()) {
            try {
                executor.awaitTermination(1, TimeUnit.DAYS);
            } catch (InterruptedException interrupt) {
                executor.shutdownNow();
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
