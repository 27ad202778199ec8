package dev.cistern.benchmarks;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import java.util.List;

/** What {@link CheckingCost} copies. */
public final class JavaModule00000 implements Bindings {
    private static final Key<Object> PART = Key.of(Object.class);

    @Override
    public void configure(Binder binder) {
        binder.single(PART.named("a00000")).using(r -> List.of(r.get(String.class), r.get(new Key<List<String>>() {})));
        binder.single(PART.named("b00000")).using(r -> List.of(r.get(PART.named("a00000")), r.get(String.class)));
        binder.factory(PART.named("c00000")).using(r -> List.of(r.get(PART.named("b00000")), r.find(Long.class)));
        binder.scoped(PART.named("d00000")).using(r -> List.of(r.get(PART.named("c00000")), r.get(String.class)));
        binder.scoped(PART.named("e00000")).using(r -> List.of(r.get(PART.named("d00000")), r.get(String.class)));
    }
}
