package dev.cistern.inject.test;

import static dev.cistern.inject.test.Wiring.refusal;
import static dev.cistern.inject.test.Wiring.registry;
import static dev.cistern.inject.test.Wiring.start;
import static dev.cistern.inject.test.Wiring.value;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import dev.cistern.container.Registry;
import dev.cistern.container.Resolver;
import dev.cistern.inject.Injection;
import dev.cistern.inject.Provides;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ClassesTest {
    interface Users {}

    @Singleton
    static class SqlUsers implements Users {}

    @Named("old")
    static class FileUsers implements Users {}

    static class MemoryUsers implements Users {}

    record Signup(Users users) {}

    @Test
    void anInterfaceWithOneImplementationLeadsToItAlsoIfNoBindingNeedsIt() {
        try (Container app = start(Injection.classes(SqlUsers.class))) {
            assertThat(app.get(Users.class)).isSameAs(app.get(SqlUsers.class));
        }
    }

    @Test
    void severalImplementationsAreListedOnlyOnceOneIsNeeded() {
        Bindings both = Injection.classes(SqlUsers.class, MemoryUsers.class);
        try (Container app = start(both)) {
            assertThat(app.find(Users.class)).isEmpty();
        }

        assertThat(refusal(both, Injection.classes(Signup.class), binder -> binder.requires(Users.class)))
                .isEqualTo("""
                2 problems in the registry

                1. There are 2 implementations of Users: MemoryUsers, SqlUsers.
                     Choose one with bind.

                2. There are 2 implementations of Users: MemoryUsers, SqlUsers.
                     needed by  parameter users of the constructor of Signup
                     Choose one with bind.
                """);
    }

    @Test
    void aQualifiedImplementationIsFoundByItsNameAndLeavesThePlainKeyToAnother() {
        try (Container app = start(Injection.classes(SqlUsers.class, FileUsers.class, Signup.class))) {
            assertThat(app.get(Signup.class).users()).isInstanceOf(SqlUsers.class);
            assertThat(app.get(Key.of(Users.class).named("old"))).isInstanceOf(FileUsers.class);
        }
    }

    @Test
    void aMissingDependencyIsReportedWithItsWholePath() {
        record Page(Signup signup) {}

        assertThat(refusal(Injection.classes(Page.class, Signup.class))).isEqualTo("""
                1 problem in the registry

                1. Nothing provides Users.
                     needed by  Parameter named users (the constructor of Signup) <- Signup (ClassesTest$Signup) <- Page (ClassesTest$1Page)
                     Bind it, or include the bindings that do.
                """);
    }

    @Test
    void aClassNamedTwiceOrAgainInOverridesIsBoundOnce() {
        Registry registry = registry(
                Injection.classes(SqlUsers.class, Signup.class, SqlUsers.class), Injection.classes(Signup.class));

        try (Container app = Container.of(registry.overriddenBy(Injection.classes(Signup.class, SqlUsers.class)))) {
            assertThat(app.get(Signup.class).users()).isSameAs(app.get(SqlUsers.class));
        }
    }

    @Test
    void anOverrideReachesAnnotatedDependents() {
        Users fake = new MemoryUsers();
        Registry registry = registry(Injection.classes(SqlUsers.class, Signup.class))
                .overriddenBy(binder -> binder.provide(Users.class, fake));

        try (Container app = Container.of(registry)) {
            assertThat(app.get(Signup.class).users()).isSameAs(fake);
        }
    }

    abstract static class Base<T> {
        final List<Object> calls = new ArrayList<>();

        @Inject
        List<? extends T> all;

        @Inject
        void overridden(T value) {
            calls.add("base");
        }

        @Inject
        public void inherited(jakarta.inject.Provider<T> provider) {
            calls.add(provider.get());
        }
    }

    abstract static class Middle<U extends Users> extends Base<U> {}

    public static class Leaf extends Middle<SqlUsers> {
        @Inject
        @Override
        void overridden(SqlUsers value) {
            calls.add(List.of("leaf", value));
        }
    }

    @Test
    void typeArgumentsAndOverridesAreFollowedThroughSuperclassesAndBridges() {
        try (Container app = start(
                Injection.classes(Leaf.class, SqlUsers.class),
                binder -> binder.provide(new Key<List<SqlUsers>>() {}, List.of(new SqlUsers())))) {
            Leaf leaf = app.get(Leaf.class);

            assertThat(leaf.all).hasSize(1);
            assertThat(leaf.calls).containsExactly(app.get(SqlUsers.class), List.of("leaf", app.get(SqlUsers.class)));
        }
    }

    interface Store<T> {}

    static class Words implements Store<String> {}

    static class Numbers implements Store<Integer> {}

    @Test
    void implementationsAreToldApartByTheirTypeArguments() {
        record Both(Store<String> a, Store<Integer> b) {}

        try (Container app = start(Injection.classes(Both.class, Words.class, Numbers.class))) {
            assertThat(app.get(Both.class).a()).isInstanceOf(Words.class);
            assertThat(app.get(Both.class).b()).isInstanceOf(Numbers.class);
        }
    }

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Region {
        int value();
    }

    static class Regions {
        @Provides
        @Region(1)
        static String north() {
            return "north";
        }

        @Provides
        @Region(2)
        static String south() {
            return "south";
        }
    }

    @Test
    void qualifiersAreComparedWithTheirElementsAndNamedIsThePlainName() {
        record Route(
                @Region(2) String from,
                @Region(1) String to,
                @Named("x") String via) {}

        try (Container app = start(Injection.classes(Route.class, Regions.class), value(String.class, "x", "sea"))) {
            assertThat(app.get(Route.class)).isEqualTo(new Route("south", "north", "sea"));
        }
    }

    interface Greeter {
        @Provides
        default String greeting() {
            return "hello from " + getClass().getSimpleName();
        }
    }

    static class Porter implements Greeter {}

    @Test
    void aFactoryMethodIsInheritedFromAnInterfaceToo() {
        try (Container app = start(Injection.classes(Porter.class))) {
            assertThat(app.get(String.class)).isEqualTo("hello from Porter");
        }
    }

    record Wrapped(
            Optional<Users> optional,
            @Nullable Users nullable,
            Optional<jakarta.inject.Provider<Users>> optionalProvider,
            Provider<Optional<Users>> providerOfOptional,
            Resolver resolver) {}

    @Test
    void optionalDependenciesArePassedIfBoundAndLeftOutIfNot() {
        try (Container with = start(Injection.classes(Wrapped.class, SqlUsers.class));
                Container without = start(Injection.classes(Wrapped.class))) {
            with.verify();
            without.verify();
            Users users = with.get(Users.class);
            Wrapped full = with.get(Wrapped.class);
            Wrapped empty = without.get(Wrapped.class);

            assertThat(Arrays.asList(
                            full.optional().orElseThrow(),
                            full.nullable(),
                            full.optionalProvider().orElseThrow().get(),
                            full.providerOfOptional().get().orElseThrow(),
                            full.resolver().get(Users.class)))
                    .containsOnly(users);
            assertThat(empty.nullable()).isNull();
            assertThat(List.<Object>of(
                            empty.optional(),
                            empty.optionalProvider(),
                            empty.providerOfOptional().get()))
                    .containsOnly(Optional.empty());
        }
    }

    public record ByHand(jakarta.inject.Provider<Users> users) {}

    @Test
    void aBindingWithoutAnnotationsCanTakeAJakartaProvider() {
        try (Container app = start(Injection.classes(SqlUsers.class), binder -> binder.single(ByHand.class))) {
            assertThat(app.get(ByHand.class).users().get()).isSameAs(app.get(SqlUsers.class));
        }
    }

    @Singleton
    record Hen(LazyValue<Egg> egg) {}

    record Egg(Hen hen) {}

    record Loop(Loop again) {}

    @Test
    void aCycleIsRefusedUnlessOneStepIsDeferred() {
        try (Container app = start(Injection.classes(Hen.class, Egg.class))) {
            Hen hen = app.get(Hen.class);
            assertThat(hen.egg().get())
                    .isSameAs(hen.egg().get())
                    .extracting(Egg::hen)
                    .isSameAs(hen);
        }
        assertThat(refusal(Injection.classes(Loop.class)))
                .contains("Loop (ClassesTest$Loop) -> Loop (ClassesTest$Loop)");
    }

    @Test
    void classesAreBoundImplicitlyOnlyOnRequest() {
        record Top(MemoryUsers users, SqlUsers shared, Optional<FileUsers> optional) {}
        Bindings needsTop = binder -> binder.requires(Top.class);

        assertThat(refusal(Injection.classes(Top.class))).contains("Nothing provides MemoryUsers.");
        try (Container app = start(needsTop, Injection.implicit())) {
            Top one = app.get(Top.class);
            Top other = app.get(Top.class);

            assertThat(one.users()).isNotSameAs(other.users());
            assertThat(one.shared()).isSameAs(other.shared());
            assertThat(one.optional()).isEmpty();
        }
    }

    @Test
    void neitherJdkClassesNorQualifiedKeysAreBoundImplicitly() {
        record Careless(
                Object any,
                ArrayList<Users> list,
                String text,
                @Named("x") MemoryUsers named) {}

        assertThat(refusal(Injection.implicit(), Injection.classes(Careless.class))
                        .lines()
                        .filter(line -> line.contains("Nothing")))
                .containsExactly(
                        "1. Nothing provides ArrayList<Users>.",
                        "2. Nothing provides MemoryUsers named \"x\".",
                        "3. Nothing provides Object.",
                        "4. Nothing provides String named \"text\".");
    }

    record Tree<T>(Tree<List<T>> left, Tree<Set<T>> right) {}

    @Test
    void aGenericClassThatNeedsEverDeeperFormsOfItselfIsRefused() {
        assertThat(refusal(Injection.implicit(), binder -> binder.requires(new Key<Tree<String>>() {})))
                .isEqualTo("""
                1 problem in the registry

                1. The class Tree is needed with type arguments more than 8 deep.
                     Do not have it need a deeper form of itself.
                """);
    }
}
