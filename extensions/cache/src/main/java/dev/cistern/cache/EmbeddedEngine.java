package dev.cistern.cache;

import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The databases that can live in a folder, the better one first. */
enum EmbeddedEngine {
    SQLITE("org.sqlite.JDBC", "cache.sqlite") {
        @Override
        Connection connect(Driver driver, Path folder) throws SQLException {
            Properties settings = new Properties();
            settings.setProperty("journal_mode", "WAL");
            settings.setProperty("synchronous", "NORMAL");
            settings.setProperty("busy_timeout", Long.toString(PATIENCE.toMillis()));
            // A URI escapes whatever the driver would take for the start of its options.
            return driver.connect("jdbc:sqlite:" + folder.resolve(fileName).toUri(), settings);
        }

        @Override
        boolean isBusy(SQLException failure) {
            return failure.getErrorCode() == 5;
        }

        @Override
        PooledDataSourceBuilder tune(PooledDataSourceBuilder pool) {
            return pool.maxSize(4);
        }
    },

    /**
     * One process at a time can have an H2 file open. H2's own remedy, AUTO_SERVER, listens on every interface unless a
     * system property says otherwise. So processes take turns instead: the pool keeps its one connection only briefly.
     */
    H2("org.h2.Driver", "cache.mv.db") {
        @Override
        Connection connect(Driver driver, Path folder) throws SQLException, IOException {
            if (File.separatorChar != '\\' && folder.toString().contains("\\")) {
                throw new IOException("H2 takes a backslash for a separator. Choose another folder, or use SQLite.");
            }
            if (!folder.toString().contains(";")) {
                return open(driver, folder);
            }
            // An H2 URL has no escape for a semicolon. H2 resolves links as it opens, so this one can go at once.
            Path link = Files.createTempDirectory("cistern-cache").resolve("folder");
            try {
                return open(driver, Files.createSymbolicLink(link, folder));
            } finally {
                Files.deleteIfExists(link);
                Files.deleteIfExists(link.getParent());
            }
        }

        private Connection open(Driver driver, Path folder) throws SQLException, IOException {
            if (folder.toString().contains(";")) {
                throw new IOException("H2 needs the folder or the temporary directory to have no semicolon.");
            }
            Properties settings = new Properties();
            // By default H2 writes a commit up to half a second late, and closes before a shutdown hook can use it.
            settings.setProperty("WRITE_DELAY", "0");
            settings.setProperty("DB_CLOSE_ON_EXIT", "FALSE");
            settings.setProperty("TRACE_LEVEL_FILE", "0");
            settings.setProperty("MAX_COMPACT_TIME", "50");
            return driver.connect("jdbc:h2:file:" + folder.resolve("cache"), settings);
        }

        @Override
        boolean isBusy(SQLException failure) {
            return failure.getErrorCode() == 90020;
        }

        @Override
        PooledDataSourceBuilder tune(PooledDataSourceBuilder pool) {
            return pool.maxSize(1).idleTimeout(Duration.ofMillis(100)).maxLifetime(Duration.ofMillis(400));
        }
    };

    /** How long a call waits for another process. */
    static final Duration PATIENCE = Duration.ofSeconds(10);

    final String fileName;
    private final String driverClass;

    EmbeddedEngine(String driverClass, String fileName) {
        this.driverClass = driverClass;
        this.fileName = fileName;
    }

    /** Opens the database in a folder that exists, given by its real path. */
    abstract Connection connect(Driver driver, Path folder) throws SQLException, IOException;

    /** Whether opening failed only because another process is using the file. */
    abstract boolean isBusy(SQLException failure);

    abstract PooledDataSourceBuilder tune(PooledDataSourceBuilder pool);

    /** The driver, or null if it is not on the class path. */
    @Nullable
    Driver driver() {
        Driver driver = driverIn(EmbeddedEngine.class.getClassLoader());
        return driver != null ? driver : driverIn(Thread.currentThread().getContextClassLoader());
    }

    private @Nullable Driver driverIn(@Nullable ClassLoader loader) {
        try {
            return Class.forName(driverClass, true, loader)
                    .asSubclass(Driver.class)
                    .getConstructor()
                    .newInstance();
        } catch (ClassNotFoundException absent) {
            return null;
        } catch (ReflectiveOperationException broken) {
            throw new IllegalStateException("The driver " + driverClass + " cannot be loaded.", broken);
        }
    }
}
