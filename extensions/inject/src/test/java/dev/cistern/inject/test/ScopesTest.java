package dev.cistern.inject.test;

import static dev.cistern.inject.test.Wiring.refusal;
import static dev.cistern.inject.test.Wiring.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Current;
import dev.cistern.container.Lifespan;
import dev.cistern.container.ScopeOptions;
import dev.cistern.inject.Injection;
import dev.cistern.inject.Scoped;
import jakarta.inject.Scope;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ScopesTest {
    @Scope
    @Retention(RetentionPolicy.RUNTIME)
    @interface PerVisit {}

    @Scoped
    static class Audit {}

    @Scoped("session")
    static class Login {}

    @PerVisit
    static class Cart {}

    @Test
    void scopedClassesLiveInTheInnermostOrTheNamedScope() {
        try (Container app = start(
                        Injection.classes(Audit.class, Login.class, Cart.class),
                        Injection.scope(PerVisit.class, "session"));
                var session = app.openScope(ScopeOptions.DEFAULT.named("session"));
                var request = session.openScope()) {
            assertThat(request.get(Audit.class))
                    .isSameAs(request.get(Audit.class))
                    .isNotSameAs(session.get(Audit.class));
            assertThat(request.get(Login.class)).isSameAs(session.get(Login.class));
            assertThat(request.get(Cart.class)).isSameAs(session.get(Cart.class));
        }
    }

    @Test
    void aScopeAnnotationCanMeanALifespanAlsoFromDefaultsAndForChildren() {
        AtomicReference<String> tenant = new AtomicReference<>("a");
        Lifespan perTenant = tenant::get;

        try (Container parent = start(binder -> binder.defaults(Injection.scope(PerVisit.class, perTenant)))) {
            Container child = parent.child(Injection.classes(Cart.class));
            Cart first = child.get(Cart.class);
            assertThat(child.get(Cart.class)).isSameAs(first);

            tenant.set("b");
            assertThat(child.get(Cart.class)).isNotSameAs(first);
        }
    }

    @Test
    void aSingletonMayNotKeepAScopedClass() {
        @Singleton
        record Reports(jakarta.inject.Provider<Audit> audit) {}

        assertThat(refusal(Injection.classes(Reports.class, Audit.class))).isEqualTo("""
                1 problem in the registry

                1. The singleton Reports would keep Audit, which lives for one scope.
                     path  Reports (ScopesTest$1Reports) -> Audit (ScopesTest$Audit)
                     To reach the object of each caller's scope, take Current<Audit> in place of the Provider. Or make Reports scoped.
                """);
    }

    @Test
    void butMayReachThatOfTheCurrentScope() {
        @Singleton
        record Reports(Current<Audit> audit) {}

        try (Container app = start(Injection.classes(Reports.class, Audit.class))) {
            app.runInScope(
                    scope -> assertThat(app.get(Reports.class).audit().get()).isSameAs(scope.get(Audit.class)));
        }
    }

    @Test
    void anUnknownScopeIsRefused() {
        assertThat(refusal(Injection.classes(Cart.class))).isEqualTo("""
                1 problem in the registry

                1. The class Cart has the unknown scope @PerVisit.
                     Include Injection.scope(PerVisit.class, …) with a scope's name or a Lifespan.
                """);
    }

    @Test
    void badMappingsAreRefused() {
        assertThat(refusal(
                        Injection.classes(Cart.class),
                        Injection.scope(PerVisit.class, "a"),
                        Injection.scope(PerVisit.class, "b"),
                        Injection.scope(Singleton.class, "a"),
                        Injection.scope(Deprecated.class, "a")))
                .isEqualTo("""
                3 problems in the registry

                1. The annotation @Deprecated cannot be seen as a scope.
                     Give it @jakarta.inject.Scope and @Retention(RUNTIME).

                2. The annotation @Singleton has a fixed meaning.
                     Map an annotation of your own.

                3. The scope @PerVisit is given 2 meanings.
                     Keep one Injection.scope for it.
                """);
    }
}
