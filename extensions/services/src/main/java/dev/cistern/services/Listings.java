package dev.cistern.services;

import java.net.URI;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** What one {@link Services} has entered in its discovery, if it has one. Each entry is taken out once. */
final class Listings {
    /** One call of {@link Services#announce}. Two of one URL are withdrawn apart. */
    static final class Announcement {
        final URI url;
        volatile boolean withdrawn;

        Announcement(URI url) {
            this.url = url;
        }
    }

    private final @Nullable Discovery discovery;
    private final Set<String> components;
    private final Map<Announcement, Queue<AutoCloseable>> entered = new ConcurrentHashMap<>();
    private final Queue<AutoCloseable> local = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    Listings(@Nullable Discovery discovery, Set<String> components) {
        this.discovery = discovery;
        this.components = components;
    }

    void enterLocally(Services services) {
        if (discovery instanceof InProcessDiscovery directory) {
            Instance instance = Instance.local(services);
            components.forEach(component -> local.add(directory.add(component, instance)));
        }
    }

    /** Registers all components or none. A second time it does nothing. */
    void enter(Announcement announcement) {
        if (discovery == null) {
            return;
        }
        Instance.requireCallable(announcement.url);
        Queue<AutoCloseable> own = new ConcurrentLinkedQueue<>();
        if (entered.putIfAbsent(announcement, own) != null) {
            return;
        }
        boolean stays = false;
        try {
            for (String component : components) {
                own.add(discovery.register(component, announcement.url));
            }
            stays = !closed && !announcement.withdrawn;
        } catch (Exception e) {
            throw new TransportException("Cannot register with " + discovery + ": " + e.getMessage(), false, e);
        } finally {
            if (!stays) {
                entered.remove(announcement);
                takeOut(own);
            }
        }
    }

    void withdraw(Announcement announcement) {
        Queue<AutoCloseable> own = entered.remove(announcement);
        if (own != null) {
            takeOut(own);
        }
    }

    void close() {
        closed = true;
        takeOut(local);
        entered.keySet().forEach(this::withdraw);
    }

    private void takeOut(Queue<AutoCloseable> listings) {
        for (AutoCloseable listing = listings.poll(); listing != null; listing = listings.poll()) {
            try {
                listing.close();
            } catch (Exception e) {
                Log.warn("A component could not be taken out of " + discovery + ".", e);
            }
        }
    }
}
