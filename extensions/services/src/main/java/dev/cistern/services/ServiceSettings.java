package dev.cistern.services;

import dev.cistern.container.Bindings;
import java.time.Duration;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The settings of a container's servers and clients, for those who bind some. They are immutable. */
public final class ServiceSettings {
    /** Bodies of up to 4 MiB, health checks of up to 2 seconds that count for one, and the JVM's own trust. */
    public static final ServiceSettings DEFAULT =
            new ServiceSettings(4 << 20, Duration.ofSeconds(2), Duration.ofSeconds(1), null);

    static final Bindings AS_DEFAULT = binder -> binder.declaredAt("services").provide(ServiceSettings.class, DEFAULT);

    final int maxBodyBytes;
    final Duration healthTimeout;
    final Duration healthCacheTime;
    final @Nullable SSLContext tls;

    private ServiceSettings(
            int maxBodyBytes, Duration healthTimeout, Duration healthCacheTime, @Nullable SSLContext tls) {
        this.maxBodyBytes = maxBodyBytes;
        this.healthTimeout = healthTimeout;
        this.healthCacheTime = healthCacheTime;
        this.tls = tls;
    }

    /** The largest body that is sent or read, up to 256 MiB. */
    public ServiceSettings maxBodyBytes(int bytes) {
        if (bytes < 1 || bytes > 256 << 20) {
            throw new IllegalArgumentException("maxBodyBytes must be from 1 to 256 MiB, but is " + bytes + ".");
        }
        return new ServiceSettings(bytes, healthTimeout, healthCacheTime, tls);
    }

    /** How long a health check may take before it counts as an error. */
    public ServiceSettings healthTimeout(Duration limit) {
        return new ServiceSettings(maxBodyBytes, checked("healthTimeout", limit), healthCacheTime, tls);
    }

    /** How long the result of a health check is used again. */
    public ServiceSettings healthCacheTime(Duration time) {
        return new ServiceSettings(maxBodyBytes, healthTimeout, checked("healthCacheTime", time), tls);
    }

    /** The trust and keys with which clients call {@code https} URLs. Host names are verified. */
    public ServiceSettings tls(SSLContext context) {
        return new ServiceSettings(
                maxBodyBytes, healthTimeout, healthCacheTime, Objects.requireNonNull(context, "context"));
    }

    static Duration checked(String option, Duration time) {
        if (time.compareTo(Duration.ofMillis(1)) < 0 || time.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(option + " must be from a millisecond to a day, but is " + time + ".");
        }
        return time;
    }
}
