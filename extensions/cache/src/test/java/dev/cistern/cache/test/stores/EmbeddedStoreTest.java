package dev.cistern.cache.test.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.CacheStore;
import dev.cistern.cache.contract.CacheStoreContract;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both drivers are on this class path, so this is SQLite. */
class EmbeddedStoreTest extends CacheStoreContract {
    @TempDir
    Path root;

    @Override
    protected CacheStore open() {
        return CacheStore.embedded(root.resolve("data"));
    }

    @Test
    void entriesOutliveTheStoreInAnSqliteFile() throws Exception {
        store.write(APPLE, bytes("red"), null);
        store.close();

        assertThat(root.resolve("data").toFile().list()).containsExactlyInAnyOrder("cache.sqlite", "cache.lock");
        try (CacheStore next = open()) {
            assertThat(next.read(APPLE, NOW)).isEqualTo(bytes("red"));
        }
    }

    @Test
    void aFileInTheFoldersPlaceIsAFaultUntilItIsGone() throws Exception {
        Path obstacle = Files.createFile(root.resolve("data"));
        assertThatThrownBy(() -> store.read(APPLE, NOW)).hasMessageContaining(obstacle + " is not a folder.");

        Files.delete(obstacle);
        store.write(APPLE, bytes("red"), null);
        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("red"));
    }

    @Test
    void aFileThatIsNoDatabaseIsNamedAndLeftAlone() throws Exception {
        Path file = Files.createDirectory(root.resolve("data")).resolve("cache.sqlite");
        Files.writeString(file, "notes ".repeat(1000));

        assertThatThrownBy(() -> store.write(APPLE, bytes("red"), null))
                .hasMessageContainingAll(file + " cannot be opened", "not a database");
        assertThat(file).hasContent("notes ".repeat(1000));
    }
}
