package app;

import static app.Checks.check;

import dev.cistern.check.LambdaChecks;
import dev.cistern.container.Registry;
import java.time.Duration;

/** A lambda that asks for what nothing provides. */
public final class UseCheck {
    public static void main(String[] args) throws Exception {
        String refusal = "";
        try {
            Registry.of(binder -> {
                binder.include(LambdaChecks.BINDINGS);
                binder.single(String.class).using(resolver -> resolver.get(Duration.class).toString());
            });
        } catch (RuntimeException e) {
            refusal = e.getMessage();
        }
        check("check", true, refusal.contains("Nothing provides Duration"));
    }
}
