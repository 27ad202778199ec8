package dev.cistern.check.test;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.check.LambdaChecks;
import dev.cistern.container.Registry;
import dev.cistern.dsl.CallKt;
import dev.cistern.dsl.KeysKt;
import dev.cistern.dsl.ResolversKt;
import dev.cistern.dsl.SuspendingResolver;
import dev.cistern.dsl.TypeToken;
import java.util.List;
import kotlin.jvm.internal.Reflection;
import kotlin.reflect.KType;
import kotlin.reflect.KTypeProjection;
import org.junit.jupiter.api.Test;

/** Spells out in Java what the first release's inline functions left in their callers. */
class ReleasedShapesTest {
    public static final class ListOfCaches implements TypeToken {
        public static final ListOfCaches INSTANCE = new ListOfCaches();

        @Override
        public KType type() {
            return Reflection.typeOf(List.class, KTypeProjection.Companion.invariant(Reflection.typeOf(Cache.class)));
        }
    }

    @Test
    void tokensAndKotlinTypesGiveTheirKeys() {
        assertThatThrownBy(() -> Registry.of(binder -> {
                    binder.include(LambdaChecks.BINDINGS.strict());
                    binder.single(Service.class).using(blocking -> {
                        SuspendingResolver resolver = ResolversKt.suspending(blocking);
                        return new Service(
                                resolver.get(KeysKt.keyOf(ListOfCaches.INSTANCE, "old"), null),
                                CallKt.parameter(
                                        resolver,
                                        Reflection.typeOf(
                                                Repo.class, KTypeProjection.invariant(Reflection.typeOf(int.class))),
                                        null),
                                CallKt.parameter(resolver, Reflection.nullableTypeOf(Session.class), null));
                    });
                }))
                .hasMessageStartingWith("2 problems")
                .hasMessageContaining("Nothing provides List<Cache> named \"old\".")
                .hasMessageContaining("Nothing provides Repo<Integer>.");
    }
}
