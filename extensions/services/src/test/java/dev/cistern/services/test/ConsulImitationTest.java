package dev.cistern.services.test;

import java.time.Duration;

class ConsulImitationTest extends ConsulContract {
    ConsulImitationTest() {
        super(new ConsulImitation(), Duration.ofMillis(100));
    }
}
