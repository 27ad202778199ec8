package dev.cistern.jdbc.internal.connect;

import dev.cistern.jdbc.internal.settings.ClassLoading;
import dev.cistern.jdbc.internal.settings.VendorBean;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connects through a data source that does not pool. */
record DataSourceSource(DataSource source) implements ConnectionSource {
    /** Makes the data source. Being ours, it can be given timeouts; on the user's they would reach other callers. */
    static ConnectionSource ofClass(String className, Map<String, Object> properties, Duration connectLimit) {
        DataSource source = ClassLoading.instantiate("dataSourceClassName", className, DataSource.class);
        VendorBean bean = new VendorBean(source);
        // A URL's setter may reset other properties, so it goes first.
        Map<String, Object> ordered = new LinkedHashMap<>();
        properties.forEach((name, value) -> {
            if (name.equalsIgnoreCase("url")) {
                ordered.put(name, value);
            }
        });
        String target = ordered.values().stream().findAny().orElse(className).toString();
        ConnectTimeouts timeouts = new ConnectTimeouts(target, properties.keySet(), connectLimit, bean::has);
        ordered.putAll(properties);
        ordered.putAll(timeouts.properties());
        bean.set(ordered);
        return timeouts.liftedAfter(new DataSourceSource(source));
    }

    @Override
    public @Nullable Connection open(@Nullable String username, @Nullable String password) throws SQLException {
        return username == null ? source.getConnection() : source.getConnection(username, password);
    }
}
