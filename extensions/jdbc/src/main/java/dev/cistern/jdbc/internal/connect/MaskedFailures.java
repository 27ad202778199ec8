package dev.cistern.jdbc.internal.connect;

import dev.cistern.jdbc.internal.settings.Secrets;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLRecoverableException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import java.sql.SQLTransientException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes secrets out of an exception and all that it links to. A message cannot be changed, so an exception that tells
 * one is replaced by a copy of its nearest {@code java.sql} class. One that tells none is kept as it is.
 */
final class MaskedFailures {
    /** Links past this many copies are dropped. */
    private static final int MOST_COPIES = 100;

    private static final Map<Class<?>, Family> FAMILIES = Map.ofEntries(
            family(SQLDataException.class, SQLDataException::new),
            family(SQLFeatureNotSupportedException.class, SQLFeatureNotSupportedException::new),
            family(SQLIntegrityConstraintViolationException.class, SQLIntegrityConstraintViolationException::new),
            family(SQLInvalidAuthorizationSpecException.class, SQLInvalidAuthorizationSpecException::new),
            family(SQLNonTransientConnectionException.class, SQLNonTransientConnectionException::new),
            family(SQLNonTransientException.class, SQLNonTransientException::new),
            family(SQLRecoverableException.class, SQLRecoverableException::new),
            family(SQLSyntaxErrorException.class, SQLSyntaxErrorException::new),
            family(SQLTimeoutException.class, SQLTimeoutException::new),
            family(SQLTransactionRollbackException.class, SQLTransactionRollbackException::new),
            family(SQLTransientConnectionException.class, SQLTransientConnectionException::new),
            family(SQLTransientException.class, SQLTransientException::new));

    private final Secrets secrets;
    private final Set<Throwable> copied = identitySet();

    private MaskedFailures(Secrets secrets) {
        this.secrets = secrets;
    }

    static SQLException masked(SQLException failure, Secrets secrets) {
        return (SQLException) new MaskedFailures(secrets).mask(failure);
    }

    private Throwable mask(Throwable failure) {
        if (!tellsSecret(failure)) {
            return failure;
        }
        copied.add(failure);
        Throwable copy =
                failure instanceof SQLException sql ? copyOf(sql) : new StandIn(secrets.mask(failure.toString()));
        copy.setStackTrace(failure.getStackTrace());
        follow(failure.getCause()).ifPresent(copy::initCause);
        for (Throwable suppressed : failure.getSuppressed()) {
            follow(suppressed).ifPresent(copy::addSuppressed);
        }
        follow(next(failure)).ifPresent(next -> ((SQLException) copy).setNextException((SQLException) next));
        return copy;
    }

    private Optional<Throwable> follow(@Nullable Throwable link) {
        return Optional.ofNullable(link)
                .filter(failure -> copied.size() < MOST_COPIES && !copied.contains(failure))
                .map(this::mask);
    }

    private SQLException copyOf(SQLException failure) {
        Family family = null;
        for (Class<?> type = failure.getClass(); family == null; type = type.getSuperclass()) {
            family = type == SQLException.class ? SQLException::new : FAMILIES.get(type);
        }
        String message = failure.getMessage();
        return family.make(
                message == null ? null : secrets.mask(message), failure.getSQLState(), failure.getErrorCode());
    }

    private boolean tellsSecret(Throwable root) {
        Set<Throwable> seen = identitySet();
        Deque<Throwable> pending = new ArrayDeque<>(Set.of(root));
        while (!pending.isEmpty()) {
            Throwable failure = pending.pop();
            if (seen.add(failure)) {
                if (hasSecret(failure.getMessage()) || hasSecret(failure.toString())) {
                    return true;
                }
                Stream.ofNullable(failure.getCause()).forEach(pending::push);
                Stream.ofNullable(next(failure)).forEach(pending::push);
                Collections.addAll(pending, failure.getSuppressed());
            }
        }
        return false;
    }

    private boolean hasSecret(@Nullable String text) {
        return text != null && !secrets.mask(text).equals(text);
    }

    private static @Nullable SQLException next(Throwable failure) {
        return failure instanceof SQLException sql ? sql.getNextException() : null;
    }

    private static Set<Throwable> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>());
    }

    private static Map.Entry<Class<?>, Family> family(Class<? extends SQLException> type, Family family) {
        return Map.entry(type, family);
    }

    private interface Family {
        SQLException make(@Nullable String message, @Nullable String state, int vendorCode);
    }

    /** Takes the place of an exception of any other class, which its message names. */
    private static final class StandIn extends Exception {
        private static final long serialVersionUID = 1L;

        StandIn(String message) {
            super(message);
        }
    }
}
