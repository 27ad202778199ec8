package dev.cistern.cache.test.stores;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.util.UUID;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass(name = "auto-commit {0}")
@ValueSource(booleans = {true, false})
class H2StoreTest extends JdbcStoreContract {
    @Parameter
    boolean autoCommit;

    @Override
    PooledDataSourceBuilder database() {
        return PooledDataSource.builder("jdbc:h2:mem:" + UUID.randomUUID() + ";IGNORECASE=TRUE")
                .autoCommit(autoCommit);
    }

    @Override
    String textType() {
        return "varchar_casesensitive";
    }

    @Override
    String bytesType() {
        return "varbinary";
    }
}
