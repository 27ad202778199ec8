package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.Ask;
import dev.cistern.container.internal.declare.Ask.Form;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call of a resolver. If its key is null, {@code computed} says what the code computes: "a name" or "a key". */
record Request(Place place, Asker asker, @Nullable Key<?> key, String computed, Form form, Timing timing) {
    Request noSurerThan(Timing limit) {
        return timing.compareTo(limit) >= 0 ? this : new Request(place, asker, key, computed, form, limit);
    }

    /** Written out, since the generated one is slow in a new JVM. */
    @Override
    public int hashCode() {
        return 31 * Objects.hashCode(key) + timing.hashCode();
    }

    @Nullable
    Ask toAsk() {
        return key == null ? null : new Ask(key, place.toString(), form, timing, asker == Asker.OWN);
    }
}
