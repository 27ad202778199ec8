package app;

import static app.Checks.check;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.jdbc.PooledDataSource;
import java.sql.ResultSet;

/** The data source in a container. */
public final class UseJdbc {
    public static void main(String[] args) throws Exception {
        check("jdbc", 42, jdbc());
    }

    private static int jdbc() throws Exception {
        Registry registry = Registry.of(PooledDataSource.builder("jdbc:h2:mem:").toBindings());
        try (Container app = Container.of(registry).start()) {
            return app.get(PooledDataSource.class).inTransaction(connection -> {
                ResultSet rows = connection.createStatement().executeQuery("select 42");
                rows.next();
                return rows.getInt(1);
            });
        }
    }
}
