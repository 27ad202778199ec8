package dev.cistern.check.test.handlers;

import dev.cistern.check.test.Cache;
import dev.cistern.check.test.Database;
import dev.cistern.check.test.Service;
import dev.cistern.check.test.Session;
import dev.cistern.container.Binder;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.container.Scope;
import java.util.List;

public final class Handlers {
    private final Container app;

    public Handlers(Container app) {
        this.app = app;
    }

    public Object handle() {
        app.get(Cache.class);
        try (Scope scope = app.openScope()) {
            scope.get(new Key<List<Cache>>() {});
        }
        return app.inScope(scope -> scope.get(Session.class));
    }

    public static Object handle(Resolver resolver) {
        return resolver.get(Database.class);
    }

    /** Never included, so what its factories ask for need not be bound. */
    public static void declare(Binder binder) {
        binder.single(Service.class).using(Handlers::service);
        binder.single(Object.class).using(resolver -> resolver.get(String.class));
    }

    private static Service service(Resolver resolver) {
        return new Service(resolver.get(Integer.class));
    }
}
