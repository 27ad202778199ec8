package dev.cistern.events.stomp;

import dev.cistern.events.Transport.Route;
import java.util.Map;

/** The headers that say where a message goes and where a subscription reads. STOMP leaves those to the broker. */
enum Destinations {
    TOPICS {
        @Override
        Map<String, String> sending(String address) {
            return Map.of("destination", address, "destination-type", "MULTICAST");
        }

        @Override
        Map<String, String> subscribing(Route route) {
            // Artemis makes every named queue durable. For the bare address it makes a temporary one, and names it.
            String destination = route.shared() ? route.address() + "::" + route.queue() : route.address();
            return Map.of("destination", destination, "subscription-type", "MULTICAST");
        }
    },
    QUEUES {
        @Override
        Map<String, String> sending(String address) {
            return queue("/queue/" + address);
        }

        @Override
        Map<String, String> subscribing(Route route) {
            if (!route.shared()) {
                throw new IllegalArgumentException(
                        "With competingQueues() an event reaches one listener, so none can get it in every process.");
            }
            return Map.of("destination", "/queue/" + route.address(), "subscription-type", "ANYCAST");
        }
    };

    abstract Map<String, String> sending(String address);

    abstract Map<String, String> subscribing(Route route);

    static Map<String, String> queue(String name) {
        return Map.of("destination", name, "destination-type", "ANYCAST");
    }
}
