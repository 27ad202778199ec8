package dev.cistern.events.amqp.test;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.amqp.AmqpTransport;
import java.io.IOException;
import java.time.Duration;

/** A consumer process, which prints the number of each event until its input ends. */
public final class Tally {
    public record Counted(int number) {}

    private Tally() {}

    static Container start(String url, Listener listener) {
        return Container.of(Registry.of(binder -> {
                    binder.provide(Transport.class, AmqpTransport.to(url));
                    binder.provide(EventSettings.class, EventSettings.DEFAULT.timeout(Duration.ofSeconds(30)));
                    binder.include(listener);
                }))
                .start();
    }

    /** Takes the URL, and the number of the event in whose middle it hangs. */
    public static void main(String[] arguments) throws IOException {
        int last = Integer.parseInt(arguments[1]);
        Container app = start(arguments[0], Listener.using("tally", Counted.class, (scope, event) -> {
            if (event.number() == last) {
                System.out.println("hanging");
                System.in.read();
                Runtime.getRuntime().halt(1);
            }
            System.out.println(event.number());
        }));
        System.out.println("ready");
        System.in.read();
        app.close();
    }
}
