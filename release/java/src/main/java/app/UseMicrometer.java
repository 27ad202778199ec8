package app;

import static app.Checks.check;

import dev.cistern.micrometer.PoolMetrics;
import dev.cistern.pool.Pool;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;

/** A pool's meters. */
public final class UseMicrometer {
    public static void main(String[] args) throws Exception {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        try (Pool<String> pool = Pool.builder(() -> "item").build();
                PoolMetrics metrics = new PoolMetrics(pool)) {
            metrics.bindTo(meters);
            pool.acquire().close();
            check("micrometer", false, meters.getMeters().isEmpty());
        }
    }
}
