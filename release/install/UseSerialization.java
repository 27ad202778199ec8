package app;

import static app.Checks.check;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.serialization.KotlinSerialization;
import java.util.concurrent.CompletableFuture;
import kotlinx.serialization.json.Json;
import kotlinx.serialization.json.JsonElement;

/** An event that only its own serializer can read. It stands apart from the Java project, which must have no Kotlin. */
public final class UseSerialization {
    public record Changed(JsonElement patch) {}

    public static void main(String[] args) throws Exception {
        Changed sent = new Changed(Json.Default.parseToJsonElement("{\"a\":[1]}"));
        CompletableFuture<Changed> heard = new CompletableFuture<>();
        Registry registry = Registry.of(binder -> {
            binder.include(KotlinSerialization.of(Json.Default));
            binder.include(Listener.using("ear", Changed.class, (scope, event) -> heard.complete(event)));
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Events.class).publish(sent);
            check("serialization", sent, heard.get(30, SECONDS));
        }
    }
}
