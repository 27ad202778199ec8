package dev.cistern.container.test;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Explores open, get and close of scopes, and their abort by a container or parent scope that closes. */
@EnabledIfSystemProperty(named = "cistern.lincheck.depth", matches = ".+")
public class ScopeLincheckTest extends ContainerModel {
    private static final String[] ENDED = {"the container is closed", "the scope has ended", "its parent has ended"};
    private static final Key<Part> DATABASE = Key.of(Part.class).named("database");
    private static final Key<Part> SESSION = Key.of(Part.class).named("session");
    private static final Key<Part> NESTED = Key.of(Part.class).named("nested");

    // No test opens more than one nested scope, so each binding has one instance at most.
    private final Container app = containerOf(b -> {
        b.single(DATABASE).from(() -> makeOnce("database"));
        b.scoped(SESSION).per("outer").from(database -> makeOnce("scoped session", database), DATABASE);
        b.scoped(NESTED).from(session -> makeOnce("scoped nested", session), SESSION);
    });
    private final Scope outer = app.openScope(ScopeOptions.DEFAULT.named("outer"));

    private Part makeOnce(String name, Part... uses) {
        Part part = ledger.make(name, uses);
        ledger.expectAtMost(1, name);
        return part;
    }

    @Operation
    public void getSession() {
        attempt(() -> outer.get(SESSION), ENDED);
    }

    @Operation
    public void useNested() {
        attempt(
                () -> {
                    try (Scope nested = outer.openScope()) {
                        nested.get(NESTED);
                    }
                },
                ENDED);
        ledger.expectClosed("scoped nested");
    }

    /** Only its parent will close this scope. */
    @Operation
    public void leaveNestedOpen() {
        attempt(() -> outer.openScope().get(NESTED), ENDED);
    }

    @Operation
    public void closeOuter() {
        ledger.closeBegins();
        attempt(outer::close);
        ledger.expectClosed("scoped");
    }

    @Override
    Container container() {
        return app;
    }

    @Test
    void eachScopeHasOneInstanceWhichClosesOnceAndAfterItsDependents() {
        explore(
                race(List.of(), "getSession", "getSession", "closeOuter"),
                race(List.of("getSession"), "leaveNestedOpen", "closeOuter", "closeOuter"),
                race(List.of("getSession"), "useNested", "closeOuter", "closeContainer"),
                race(List.of(), "useNested", "getSession", "closeContainer"));
    }
}
