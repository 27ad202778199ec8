package dev.cistern.container.test;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Explores get, reset and close of a singleton, on which another singleton and a factory object depend. */
@EnabledIfSystemProperty(named = "cistern.lincheck.depth", matches = ".+")
public class SingletonLincheckTest extends ContainerModel {
    private static final String CLOSED = "the container is closed";

    // Keys are made beforehand: inside an operation, Lincheck gives a class another hash code.
    private static final Key<Part> DATABASE = Key.of(Part.class).named("database");
    private static final Key<Part> USERS = Key.of(Part.class).named("users");
    private static final Key<Query> QUERY = Key.of(Query.class);

    /** It needs no closing, so it is made on the fast path. */
    private record Query() {}

    private final AtomicInteger generations = new AtomicInteger(1);
    private final Container app = containerOf(b -> {
        b.single(DATABASE).from(() -> makeSingleton("database"));
        b.single(USERS).from(database -> makeSingleton("users", database), DATABASE);
        b.factory(QUERY).from(this::makeQuery, DATABASE);
    });

    private Part makeSingleton(String name, Part... uses) {
        Part part = ledger.make(name, uses);
        ledger.expectAtMost(generations.get(), name);
        return part;
    }

    private Query makeQuery(Part database) {
        ledger.expectOpen(database, "a query");
        return new Query();
    }

    @Operation
    public void getUsers() {
        attempt(() -> app.get(USERS), CLOSED);
    }

    @Operation
    public void getQuery() {
        attempt(() -> app.get(QUERY), CLOSED);
    }

    @Operation
    public void reset() {
        generations.incrementAndGet();
        attempt(() -> app.reset(DATABASE), CLOSED);
    }

    @Override
    Container container() {
        return app;
    }

    @Test
    void eachGenerationHasOneInstanceWhichClosesOnceAndAfterItsDependents() {
        explore(
                race(List.of(), "getUsers", "getUsers", "closeContainer"),
                race(List.of(), "getUsers", "getQuery", "reset"),
                race(List.of("getUsers"), "getQuery", "reset", "closeContainer"),
                race(List.of("getUsers"), "getUsers", "reset", "reset"));
    }
}
