package dev.cistern.container;

import dev.cistern.container.internal.Keys;
import dev.cistern.container.internal.Text;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.declare.SourceLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Collects declarations for a {@link Registry}. Their order has no effect. A binder belongs to the thread that builds
 * the registry, and refuses use once that is built.
 *
 * <p>A creating verb that is given no {@link Recipe recipe} calls the type's one public constructor.
 */
public final class Binder {
    final DeclarationSet declarations;
    private final @Nullable Object source;

    Binder(DeclarationSet declarations, @Nullable Object source) {
        this.declarations = declarations;
        this.source = source;
    }

    /** Adds the declarations of {@code bindings}, once, however often equal bindings are included. */
    public void include(Bindings bindings) {
        declarations.include(Objects.requireNonNull(bindings, "bindings"));
    }

    /** Switches on a profile or feature for {@link Condition#profile}, in the whole registry and its children. */
    public void activate(Object profile) {
        declarations.activate(Objects.requireNonNull(profile, "profile"), site());
    }

    /** Includes the bindings if the condition holds. */
    public void onlyIf(Condition condition, Bindings bindings) {
        declarations.includeLater(
                Objects.requireNonNull(condition, "condition"), Objects.requireNonNull(bindings, "bindings"), 0);
    }

    /** Includes bindings that give way to any other of the same key, also to a parent container's. */
    public void defaults(Bindings bindings) {
        declarations.includeLater(profiles -> true, Objects.requireNonNull(bindings, "bindings"), 1);
    }

    /**
     * Makes the overrides that this binder collects strict. Each must then replace a binding, or be one that another
     * binding is declared to need. Any other is a problem of the registry, which names the key that was probably meant.
     */
    public void strictOverrides() {
        declarations.add(declarations.strictLayers, declarations.layer);
    }

    /**
     * Keeps start from making the singletons that only the bindings replaced by these overrides needed, such as the
     * database of a mocked repository. They become lazy. It goes by declared dependencies, so not by what a {@link
     * Recipe#using using} function or a Kotlin lambda asks for.
     */
    public void dropUnusedSingletons() {
        declarations.add(declarations.droppingLayers, declarations.layer);
    }

    /** As {@link #requires(Key)}. */
    public void requires(Class<?> type) {
        requires(Key.of(type));
    }

    /** Says that these bindings need a key from outside. The registry is refused without it. */
    public void requires(Key<?> key) {
        Declaration requirement = declarations.add(declarations.requirements, draft(key, BindingKind.FACTORY));
        requirement.requirement = true;
        requirement.dependencies = List.of(key);
    }

    /** Binds a value that stays the caller's: Cistern never closes it. */
    public <T> void provide(Class<T> type, T value) {
        provide(Key.of(type), value);
    }

    /** Binds a value that stays the caller's: Cistern never closes it. */
    public <T> void provide(Key<T> key, T value) {
        declare(key, BindingKind.PROVIDED).provide(value);
    }

    /** One instance for the container, made at start unless lazy and closed with the container. */
    public <T> Definition<T> single(Class<T> type) {
        return single(Key.of(type));
    }

    /** One instance for the container, made at start unless lazy and closed with the container. */
    public <T> Definition<T> single(Key<T> key) {
        return new Definition<>(declare(key, BindingKind.SINGLE));
    }

    /** A new instance for each injection, closed with the scope, singleton or pooled item that it was made for. */
    public <T> Definition<T> factory(Class<T> type) {
        return factory(Key.of(type));
    }

    /** A new instance for each injection, closed with the scope, singleton or pooled item that it was made for. */
    public <T> Definition<T> factory(Key<T> key) {
        return new Definition<>(declare(key, BindingKind.FACTORY));
    }

    /** One instance for each scope, closed with it. */
    public <T> Definition<T> scoped(Class<T> type) {
        return scoped(Key.of(type));
    }

    /** One instance for each scope, closed with it. */
    public <T> Definition<T> scoped(Key<T> key) {
        return new Definition<>(declare(key, BindingKind.SCOPED));
    }

    /** Binds {@code Pool<T>}, closed with the container, and {@code T} as one lease for each scope that asks. */
    public <T> PoolDefinition<T> pool(Class<T> type) {
        return pool(Key.of(type));
    }

    /** Binds {@code Pool<T>}, closed with the container, and {@code T} as one lease for each scope that asks. */
    public <T> PoolDefinition<T> pool(Key<T> key) {
        Declaration items = declare(key, BindingKind.POOLED);
        declarations.add(declarations.bindings, new Declaration(key, BindingKind.LEASED, items.site, declarations))
                        .target =
                items.boundKey();
        return new PoolDefinition<>(items);
    }

    /** Makes {@code type} a second key for the binding of {@code target}. Both lead to the same instances. */
    public <T> void bind(Class<T> type, Class<? extends T> target) {
        bind(Key.of(type), Key.of(target));
    }

    /** Makes {@code key} a second key for the binding of {@code target}. Both lead to the same instances. */
    public <T> void bind(Key<T> key, Key<? extends T> target) {
        declare(key, BindingKind.ALIAS).target = Objects.requireNonNull(target, "target");
    }

    /** As {@link #scopeValue(Key)}. */
    public void scopeValue(Class<?> type) {
        scopeValue(Key.of(type));
    }

    /** Binds a value that is {@linkplain ScopeOptions#with handed in} as a scope opens. Nested scopes see it too. */
    public void scopeValue(Key<?> key) {
        declare(key, BindingKind.HANDED);
    }

    /** As {@link #scopeValue(Key)}, for a value that only scopes of this name are handed. */
    public void scopeValue(Key<?> key, Object scopeName) {
        declare(key, BindingKind.HANDED).per = Objects.requireNonNull(scopeName, "scopeName");
    }

    /** Says that scopes named {@code inner} open inside {@code outer}, whose bindings then may not keep theirs. */
    public void nest(Object outer, Object inner) {
        declarations.add(
                declarations.nestings,
                new DeclarationSet.Nesting(
                        Objects.requireNonNull(outer, "outer"), Objects.requireNonNull(inner, "inner")));
    }

    /** As {@link #listOf(Key)}. */
    public <T> Members<T> listOf(Class<T> element) {
        return listOf(Key.of(element));
    }

    /** Binds an unmodifiable {@code List<T>}, under the element's name, which is empty until members are added. */
    public <T> Members<T> listOf(Key<T> element) {
        return new Members<>(collection(element.wrappedIn(List.class)));
    }

    /** As {@link #setOf(Key)}. */
    public <T> Members<T> setOf(Class<T> element) {
        return setOf(Key.of(element));
    }

    /** As {@link #listOf(Key)}, for a {@code Set<T>}. Of equal instances it keeps the first. */
    public <T> Members<T> setOf(Key<T> element) {
        return new Members<>(collection(element.wrappedIn(Set.class)));
    }

    /** As {@link #mapOf(Key, Key)}. */
    public <K, T> Entries<K, T> mapOf(Class<K> keys, Class<T> values) {
        return mapOf(Key.of(keys), Key.of(values));
    }

    /** As {@link #listOf(Key)}, for a {@code Map<K, T>} under the name of {@code values}. */
    public <K, T> Entries<K, T> mapOf(Key<K> keys, Key<T> values) {
        return new Entries<>(collection(Keys.lastArgumentOf(values, Map.class, List.of(keys))));
    }

    /**
     * Binds a key that leads, each time it is asked for, to the binding that {@code chooser} picks. The choices are
     * validated, and only the one picked is made. The chooser runs as a {@link Recipe#using using} function does.
     */
    public <T, C> void select(Key<T> key, Functions.Of1<Resolver, C> chooser, Map<C, Key<? extends T>> choices) {
        Objects.requireNonNull(chooser, "chooser");
        Map<C, Key<? extends T>> fixed = Map.copyOf(choices);
        Definition<T> selector = Interop.selector(factory(key), fixed);
        selector.using(resolver -> resolver.get(Interop.chosen(chooser.apply(resolver), fixed)));
        selector.declaration.lambda = chooser;
    }

    /** As {@link #decorate(Key, int)}. */
    public <T> Definition<T> decorate(Class<T> type, int order) {
        return decorate(Key.of(type), order);
    }

    /**
     * Wraps the instances of a key for all who ask. In the decorator's recipe the key itself stands for the instance to
     * wrap. Lower orders lie further inside, and two of one order are an error. A decorator lives as long as what it wraps.
     * That is closed as before, and the decorator only by an {@code onClose} hook of its own.
     */
    public <T> Definition<T> decorate(Key<T> key, int order) {
        Declaration decorator = declarations.add(declarations.decorators, draft(key, BindingKind.FACTORY));
        decorator.order = order;
        return new Definition<>(decorator);
    }

    /** As {@link #prepare(Key, Functions.Preparation)}. */
    public <T> void prepare(Class<T> type, Functions.Preparation<? super T> preparation) {
        prepare(Key.of(type), preparation);
    }

    /**
     * Readies each instance of a key before anybody gets it, by this key or any other that leads to it. That suits a binding
     * that is declared elsewhere, such as a data source whose schema must be migrated. Preparations may block. They run in the
     * order given, before any decorator, and if one throws, the creation fails.
     */
    public <T> void prepare(Key<T> key, Functions.Preparation<? super T> preparation) {
        Objects.requireNonNull(preparation, "preparation");
        Declaration declaration = decorate(key, 0)
                .using(resolver -> {
                    T instance = resolver.get(key);
                    preparation.prepare(instance, resolver);
                    return instance;
                })
                .declaration;
        declaration.prepares = true;
        declaration.lambda = preparation;
    }

    /**
     * As {@link #decorate(Key, int)}, for what each {@code single}, {@code factory}, {@code scoped} and {@code pool}
     * binding with a matching key makes. In the recipe {@code Object.class} stands for the instance and {@code Key.class}
     * for its key. The result, which may be the instance itself, must be of the key's type.
     */
    public Definition<Object> postProcess(Predicate<Key<?>> appliesTo, int order) {
        Definition<Object> processor = decorate(Object.class, order);
        processor.declaration.appliesTo = Objects.requireNonNull(appliesTo, "appliesTo");
        return processor;
    }

    /** For libraries: adds a way to bind what this registry needs and nobody has bound. All fallbacks are asked. */
    public void fallback(Fallback fallback) {
        declarations.add(declarations.fallbacks, Objects.requireNonNull(fallback, "fallback"));
    }

    /** For libraries: adds a review, which runs once, however often an equal one is added. */
    public void review(Review review) {
        declarations.add(declarations.reviews, Objects.requireNonNull(review, "review"));
    }

    /**
     * Refuses the registry with a problem that a library has found, which is reported with all the others.
     *
     * @param unbound the key that the problem leaves unbound, which is then not reported as missing, or null
     * @param what a sentence that says what is wrong
     * @param fix what to do about it, on one line or several
     */
    public void problem(@Nullable Key<?> unbound, String what, String fix) {
        List<String> details = fix.lines().map(Text::oneLine).toList();
        declarations.add(declarations.complaints, new DeclarationSet.Complaint(unbound, Text.oneLine(what), details));
    }

    /**
     * A view of this binder for libraries that declare on a user's behalf. Messages say that its declarations were made
     * at {@code source}: for a {@link Throwable}, its first frame outside the container and the DSL, and for anything
     * else its {@code toString()}.
     */
    public Binder declaredAt(Object source) {
        return new Binder(declarations, Objects.requireNonNull(source, "source"));
    }

    Declaration declare(Key<?> key, BindingKind kind) {
        return declarations.add(declarations.bindings, draft(key, kind));
    }

    private Declaration collection(Key<?> key) {
        Declaration collection = declare(key, BindingKind.FACTORY);
        collection.contributions = new ArrayList<>();
        return collection;
    }

    private Declaration draft(Key<?> key, BindingKind kind) {
        return new Declaration(Objects.requireNonNull(key, "key"), kind, site(), declarations);
    }

    private SourceLocation site() {
        return new SourceLocation(source == null ? new Throwable() : source);
    }
}
