package app;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;

/** Needs the container and the pool alone, so it is also built as a module that requires nothing else. */
public final class Core {
    public static void main(String[] args) throws Exception {
        if (!borrow().equals("lent")) throw new AssertionError();
        System.out.println("  ok      container and pool alone");
    }

    static String borrow() throws InterruptedException {
        Registry registry =
                Registry.of(binder -> binder.pool(StringBuilder.class).from(() -> new StringBuilder("le")));
        try (Container app = Container.of(registry).start();
                Pool<String> pool = Pool.builder(() -> "nt").build();
                Lease<String> lease = pool.acquire()) {
            return app.inScope(scope -> scope.get(StringBuilder.class) + lease.get());
        }
    }
}
