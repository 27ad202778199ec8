package dev.cistern.events;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;

/** The settings of {@link Events}, for those who bind some. They are immutable: each method returns new ones. */
public final class EventSettings {
    /** A timeout of 10 seconds, bodies of up to 1 MiB, and the dead-letter address {@code cistern.dead-letters}. */
    public static final EventSettings DEFAULT =
            new EventSettings(Duration.ofSeconds(10), 1 << 20, "cistern.dead-letters", letter -> {});

    final Duration timeout;
    final int maxBodyBytes;
    final String deadLetterAddress;
    final Consumer<DeadLetter> onDeadLetter;

    private EventSettings(
            Duration timeout, int maxBodyBytes, String deadLetterAddress, Consumer<DeadLetter> onDeadLetter) {
        this.timeout = timeout;
        this.maxBodyBytes = maxBodyBytes;
        this.deadLetterAddress = deadLetterAddress;
        this.onDeadLetter = onDeadLetter;
    }

    /** How long a publish, or an attempt to connect, may take: from a millisecond to a day. */
    public EventSettings timeout(Duration limit) {
        return new EventSettings(Limits.time("timeout", limit), maxBodyBytes, deadLetterAddress, onDeadLetter);
    }

    /** The largest body that is published or decoded, up to 64 MiB. */
    public EventSettings maxBodyBytes(int bytes) {
        return new EventSettings(
                timeout, Limits.count("maxBodyBytes", bytes, 2, 64 << 20), deadLetterAddress, onDeadLetter);
    }

    /** The queue on a broker that keeps what listeners give up. */
    public EventSettings deadLetterAddress(String address) {
        return new EventSettings(timeout, maxBodyBytes, Names.checked("an address", address), onDeadLetter);
    }

    /** Is told of each dead letter, and must not block. In one process, nothing else keeps them. */
    public EventSettings onDeadLetter(Consumer<DeadLetter> observer) {
        return new EventSettings(
                timeout, maxBodyBytes, deadLetterAddress, Objects.requireNonNull(observer, "observer"));
    }
}
