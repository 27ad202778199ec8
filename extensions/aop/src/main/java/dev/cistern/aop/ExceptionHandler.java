package dev.cistern.aop;

import org.jspecify.annotations.Nullable;

/**
 * Deals with failures of one type and its subtypes. It runs on the thread where the failure is seen, so it should be brief,
 * and it may run on several at once.
 */
@FunctionalInterface
public interface ExceptionHandler<E extends Throwable> {
    /**
     * Returns a result to recover, throws another exception to translate, or throws {@code failure} to pass it on to the
     * handler of the next more general type.
     *
     * @param source what failed: the {@link Call} of an advised method, the thread of a background job, the {@code
     *     Envelope} of the event that a listener had in hand, or the {@code Request} to a service. Later releases may add
     *     sources.
     */
    @Nullable
    Object handle(E failure, Object source) throws Throwable;
}
