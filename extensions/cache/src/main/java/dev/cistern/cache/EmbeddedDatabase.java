package dev.cistern.cache;

import dev.cistern.jdbc.PooledDataSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections to the database in a folder, for a pool. Whoever is opening holds a lock on a file beside the database.
 * So two processes never set a new database up at once, and one that has just closed an H2 file cannot take it back from
 * one that is waiting. The system frees the lock of a process that is killed.
 */
final class EmbeddedDatabase implements DataSource {
    private static final long PAUSE_MILLIS = 5;

    private final EmbeddedEngine engine;
    private final Driver driver;
    private final Path folder;

    private EmbeddedDatabase(EmbeddedEngine engine, Driver driver, Path folder) {
        this.engine = engine;
        this.driver = driver;
        this.folder = folder;
    }

    static CacheStore storeIn(Path folder) {
        for (EmbeddedEngine engine : EmbeddedEngine.values()) {
            Driver driver = engine.driver();
            if (driver != null) {
                EmbeddedDatabase database = new EmbeddedDatabase(engine, driver, folder);
                PooledDataSource pool = engine.tune(PooledDataSource.builder(database))
                        .name("cache")
                        .minIdle(0)
                        .acquireTimeout(EmbeddedEngine.PATIENCE)
                        .skipStartCheck()
                        .build();
                return new JdbcStore(pool, database.toString(), pool::close);
            }
        }
        throw new IllegalStateException("An embedded cache store needs a database driver."
                + " Add org.xerial:sqlite-jdbc or com.h2database:h2 to the class path.");
    }

    @Override
    public Connection getConnection() throws SQLException {
        try {
            // createDirectories refuses a link to a folder on some JDKs.
            return connect((Files.isDirectory(folder) ? folder : Files.createDirectories(folder)).toRealPath());
        } catch (FileAlreadyExistsException e) {
            throw cannotOpen(e.getFile() + " is not a folder.", e);
        } catch (AccessDeniedException e) {
            throw cannotOpen("There is no permission to write " + e.getFile() + ".", e);
        } catch (IOException | SQLException e) {
            throw cannotOpen(e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw cannotOpen("The thread was interrupted.", e);
        }
    }

    private Connection connect(Path realFolder) throws IOException, SQLException, InterruptedException {
        long deadline = System.nanoTime() + EmbeddedEngine.PATIENCE.toNanos();
        try (FileChannel turn = FileChannel.open(
                realFolder.resolve("cache.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            while (!tryLock(turn)) {
                pause(deadline);
            }
            while (true) {
                try {
                    return engine.connect(driver, realFolder);
                } catch (SQLException failure) {
                    if (!engine.isBusy(failure)) {
                        throw failure;
                    }
                }
                pause(deadline);
            }
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private static void pause(long deadline) throws IOException, InterruptedException {
        if (System.nanoTime() - deadline > 0) {
            throw new IOException("Another process has kept it for " + EmbeddedEngine.PATIENCE.toSeconds() + " s.");
        }
        Thread.sleep(PAUSE_MILLIS);
    }

    private SQLException cannotOpen(@Nullable String reason, Exception cause) {
        return new SQLException(this + " cannot be opened: " + reason, cause);
    }

    @Override
    public String toString() {
        return folder.resolve(engine.fileName).toString();
    }

    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException("An embedded cache has no users.");
    }

    @Override
    public int getLoginTimeout() {
        return (int) EmbeddedEngine.PATIENCE.toSeconds();
    }

    @Override
    public void setLoginTimeout(int seconds) {}

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {}

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException("Cistern logs through System.Logger.");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        throw new SQLException("An embedded cache wraps no " + type.getName() + ".");
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return false;
    }
}
