package dev.cistern.jdbc;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Functions;
import dev.cistern.container.Interop;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.jdbc.internal.settings.NamingFactory;
import dev.cistern.jdbc.internal.tx.ScopeLeases;
import java.sql.Connection;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Binds a data source in a container: {@link PooledDataSource} and {@link DataSource} as one singleton that closes with
 * the container, and {@link Connection} as one lease for each scope that asks. That connection takes part in
 * transactions only under {@link PooledDataSourceBuilder#transactionPerScope}. For settings that are known beforehand, see {@link
 * PooledDataSourceBuilder#toBindings}.
 */
public final class DataSourceBindings {
    private DataSourceBindings() {}

    /** Binds what the factory builds, which the container then owns. It may block, and ask the resolver for settings. */
    public static Bindings using(Functions.Of1<Resolver, PooledDataSource> factory) {
        return using(null, factory);
    }

    /** As {@link #using(Functions.Of1)}, with a name on all three keys, for a second database. It is the pool's default name too. */
    public static Bindings using(@Nullable Object name, Functions.Of1<Resolver, PooledDataSource> factory) {
        Objects.requireNonNull(factory, "factory");
        String site = callSite();
        return unplaced -> {
            Binder binder = unplaced.declaredAt(site);
            Key<PooledDataSource> source = key(PooledDataSource.class, name);
            binder.single(source).using(new NamingFactory<>(name, factory));
            Key<DataSource> general = key(DataSource.class, name);
            binder.bind(general, source);
            // From the general key, so that the connection follows an override of either.
            ScopeLeases leases = new ScopeLeases();
            Interop.lease(
                    binder,
                    key(Connection.class, name),
                    general,
                    lender -> lender instanceof PooledDataSource pooled
                            ? ScopeLeases.from(pooled.transactions)
                            : leases.from(lender));
        };
    }

    static Bindings of(Supplier<PooledDataSource> build) {
        return using(resolver -> build.get());
    }

    private static <T> Key<T> key(Class<T> type, @Nullable Object name) {
        return name == null ? Key.of(type) : Key.of(type).named(name);
    }

    private static String callSite() {
        String ours = DataSourceBindings.class.getPackageName();
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().lastIndexOf('.') != ours.length()
                                || !frame.getClassName().startsWith(ours))
                        .findFirst())
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("unknown source");
    }
}
