package dev.cistern.cache.test.stores;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass(name = "auto-commit {0}")
@ValueSource(booleans = {true, false})
class SqliteStoreTest extends JdbcStoreContract {
    @Parameter
    boolean autoCommit;

    @TempDir
    Path folder;

    @Override
    PooledDataSourceBuilder database() {
        return PooledDataSource.builder("jdbc:sqlite:" + folder.resolve("shop.db"))
                .property("synchronous", "OFF")
                .property("busy_timeout", 30_000)
                .autoCommit(autoCommit);
    }

    @Override
    String textType() {
        return "text";
    }

    @Override
    String bytesType() {
        return "blob";
    }
}
