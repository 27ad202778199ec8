package dev.cistern.services.test;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Catches what the services log during a test. */
final class ConsulWarnings extends Handler implements BeforeEachCallback, AfterEachCallback {
    private final Logger logger = Logger.getLogger("dev.cistern.services");
    private final List<String> messages = new ArrayList<>();

    synchronized List<String> all() {
        return List.copyOf(messages);
    }

    synchronized void await(String text) throws InterruptedException {
        while (messages.stream().noneMatch(message -> message.contains(text))) {
            wait();
        }
    }

    @Override
    public synchronized void publish(LogRecord entry) {
        messages.add(entry.getMessage() + (entry.getThrown() == null ? "" : " " + entry.getThrown()));
        notifyAll();
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        logger.addHandler(this);
        logger.setUseParentHandlers(false);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        logger.setUseParentHandlers(true);
        logger.removeHandler(this);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
