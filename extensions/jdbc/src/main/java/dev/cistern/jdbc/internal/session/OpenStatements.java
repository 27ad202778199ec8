package dev.cistern.jdbc.internal.session;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The statements and loose result sets of a session that are still open. Another thread may cancel them. */
public final class OpenStatements {
    private static final int FIRST_PRUNE = 64;

    /** Most borrowers have one statement open at a time, and this takes it without the lock. */
    private final AtomicReference<@Nullable ChildHandle<?>> one = new AtomicReference<>();

    private final List<ChildHandle<?>> open = new ArrayList<>();
    private int pruneAt = FIRST_PRUNE;

    <C extends ChildHandle<?>> C add(C child) {
        if (one.compareAndSet(null, child)) {
            return child;
        }
        boolean crowded;
        synchronized (this) {
            open.add(child);
            crowded = open.size() >= pruneAt;
        }
        if (crowded) {
            prune();
        }
        return child;
    }

    void remove(ChildHandle<?> child) {
        if (!one.compareAndSet(child, null)) {
            removeListed(child);
        }
    }

    private synchronized void removeListed(ChildHandle<?> child) {
        // The newest or the oldest is the likeliest.
        int index = !open.isEmpty() && open.get(0) == child ? 0 : open.lastIndexOf(child);
        if (index >= 0) {
            open.remove(index);
        }
    }

    /** Closes those of one connection handle, or with null all of them. */
    public void close(@Nullable ConnectionHandle owner) throws SQLException {
        for (ChildHandle<?> child : take(owner)) {
            if (child.target instanceof Statement statement) {
                statement.close();
            } else {
                ((ResultSet) child.target).close();
            }
        }
    }

    public boolean isEmpty() {
        return snapshot().isEmpty();
    }

    /** Asks the database to stop whichever statement is running. It may block. */
    public void cancel() {
        for (ChildHandle<?> child : snapshot()) {
            try {
                if (child.target instanceof Statement statement) {
                    statement.cancel();
                }
            } catch (SQLException | RuntimeException closedMeanwhile) {
                // Or the driver cannot cancel, and the statement runs to its end.
            }
        }
    }

    private synchronized List<ChildHandle<?>> take(@Nullable ConnectionHandle owner) {
        ChildHandle<?> single = one.get();
        if (single == null && open.isEmpty()) {
            return List.of();
        }
        List<ChildHandle<?>> taken = new ArrayList<>();
        if (single != null && (owner == null || single.connection() == owner) && one.compareAndSet(single, null)) {
            taken.add(single);
        }
        open.removeIf(child -> (owner == null || child.connection() == owner) && taken.add(child));
        return taken;
    }

    private synchronized List<ChildHandle<?>> snapshot() {
        List<ChildHandle<?>> all = new ArrayList<>(open);
        Optional.ofNullable(one.get()).ifPresent(all::add);
        return all;
    }

    /** Forgets what the driver closed by itself, as after {@code closeOnCompletion}, so a long borrow does not grow. */
    private void prune() {
        Set<ChildHandle<?>> closed = new HashSet<>(snapshot());
        closed.removeIf(OpenStatements::isOpen);
        synchronized (this) {
            open.removeIf(closed::contains);
            pruneAt = Math.max(FIRST_PRUNE, 2 * open.size());
        }
    }

    private static boolean isOpen(ChildHandle<?> child) {
        try {
            return !(child.target instanceof Statement statement
                    ? statement.isClosed()
                    : ((ResultSet) child.target).isClosed());
        } catch (SQLException unknown) {
            return true;
        }
    }
}
