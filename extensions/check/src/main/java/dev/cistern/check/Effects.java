package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Opaque;
import dev.cistern.container.internal.declare.Ask;
import dev.cistern.container.internal.declare.Ask.Timing;
import dev.cistern.container.internal.declare.LambdaReader.Reading;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What running some code would do.
 *
 * @param returned for a constructor, the object that it has made
 * @param gaps where a resolver could not be followed, and why
 */
record Effects(Value returned, List<Request> requests, List<String> gaps) {
    static final Effects NONE = returning(Opaque.UNKNOWN);

    static Effects returning(Value value) {
        return new Effects(value, List.of(), List.of());
    }

    static Effects gap(Place place, String phrase) {
        return new Effects(Opaque.UNKNOWN, List.of(), List.of(place + " " + phrase));
    }

    boolean isEmpty() {
        return requests.isEmpty() && gaps.isEmpty();
    }

    Effects giving(Value value) {
        return new Effects(value, requests, gaps);
    }

    /** Both, with the result of the second. */
    Effects then(Effects next) {
        return isEmpty() ? next : new Effects(next.returned, joined(requests, next.requests), joined(gaps, next.gaps));
    }

    private static <T> List<T> joined(List<T> some, List<T> more) {
        if (more.isEmpty()) {
            return some;
        }
        Set<T> all = new LinkedHashSet<>(some);
        all.addAll(more);
        return List.copyOf(all);
    }

    Effects noSurerThan(Timing limit) {
        if (limit == Timing.ALWAYS || requests.isEmpty()) {
            return this;
        }
        List<Request> weaker = new ArrayList<>();
        requests.forEach(request -> weaker.add(request.noSurerThan(limit)));
        return new Effects(returned, weaker, gaps);
    }

    Reading toReading(boolean withGaps) {
        // A request may be reached in several ways, of which the surest counts.
        Map<Ask, Ask> asks = new LinkedHashMap<>();
        Set<String> unread = new LinkedHashSet<>(gaps);
        for (Request request : requests) {
            if (request.asker() != Asker.FOREIGN) {
                Ask ask = request.toAsk();
                if (ask != null) {
                    Ask anyTime = ask.noSurerThan(Timing.LATER);
                    Ask earlier = asks.get(anyTime);
                    if (earlier == null || ask.timing().compareTo(earlier.timing()) < 0) {
                        asks.put(anyTime, ask);
                    }
                } else {
                    unread.add(request.place() + " computes " + request.computed());
                }
            }
        }
        return new Reading(List.copyOf(asks.values()), withGaps ? List.copyOf(unread) : List.of());
    }
}
