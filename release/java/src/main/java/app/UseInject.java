package app;

import static app.Checks.check;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.inject.Injection;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/** A class with annotations. */
public final class UseInject {
    @Singleton
    static class Greeter {
        final String greeting;

        @Inject
        Greeter(String greeting) {
            this.greeting = greeting;
        }
    }

    public static void main(String[] args) throws Exception {
        check("inject", "hello", inject());
    }

    private static String inject() {
        Registry registry = Registry.of(binder -> {
            binder.provide(String.class, "hello");
            binder.include(Injection.classes(Greeter.class));
        });
        try (Container app = Container.of(registry).start()) {
            return app.get(Greeter.class).greeting;
        }
    }
}
