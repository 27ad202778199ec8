package dev.cistern.container.internal.declare;

import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.internal.Keys;
import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One verb call and its options. It is filled in while the binder is open and only read afterwards. */
public final class Declaration {
    public final Key<?> key;
    public final BindingKind kind;
    public final SourceLocation site;
    private final DeclarationSet owner;

    /** Its strength against others of its key. See {@link DeclarationSet#rank} and {@link DeclarationSet#layer}. */
    public final int rank;

    public final int layer;

    /** Misuses of the builder, as sentences. They are reported with the registry's other problems. */
    final List<String> mistakes = new ArrayList<>(0);

    public final List<Consumer<PoolBuilder<Object>>> poolOptions = new ArrayList<>(0);
    public List<Key<?>> dependencies = List.of();
    public List<Key<?>> mayAskFor = List.of();

    /** What is made before it and closed after it, though its factory is not given it. */
    public final List<Key<?>> prerequisites = new ArrayList<>(0);

    /** The keys of the arguments that callers pass. */
    public List<Key<?>> taken = List.of();

    /** Each is called with the instance, and returns it. */
    public final List<UserCode> onCreate = new ArrayList<>(0);

    public final List<UserCode> onStart = new ArrayList<>(0);
    public boolean lazy;

    /** It makes nothing, and hands on another binding's instance. */
    public boolean selector;

    /** It binds nothing, and only checks its dependency. */
    public boolean requirement;

    /** Its factory may give null. */
    public boolean mayBeAbsent;

    /** It is a decorator that readies the instance, for every key that leads to that, and hands it on. */
    public boolean prepares;

    /** Its factory's one argument is whoever asked for it. */
    public boolean forAsker;

    /** The name of the scope, or the lifespan, that keeps it. */
    public @Nullable Object per;

    /** Set for a decorator. */
    public @Nullable Integer order;

    /** Set for a decorator of many bindings. */
    public @Nullable Predicate<Key<?>> appliesTo;

    /** Set for a collection. */
    public @Nullable List<CollectionMember> contributions;

    /** Its instances close just before the object that asked for them, not after it. */
    public boolean companion;

    public @Nullable Object value;

    /** For an alias or a lease, the key whose instances it hands on. */
    public @Nullable Key<?> target;

    /** For a lease whose target is not a {@link Pool}, how to borrow from that. */
    public @Nullable Function<Object, CompletableFuture<? extends Lease<?>>> borrow;

    public @Nullable UserCode factory;

    /** The user's own function, if the factory is one that asks for things as it runs. */
    public @Nullable Object lambda;

    public @Nullable Signature signature;

    /** Called with the instance and the outcome. */
    public @Nullable UserCode onClose;

    public @Nullable UserCode validate;

    public @Nullable UserCode reset;

    public Declaration(Key<?> key, BindingKind kind, SourceLocation site, DeclarationSet owner) {
        this(key, kind, site, owner, owner.rank, owner.layer);
    }

    private Declaration(Key<?> key, BindingKind kind, SourceLocation site, DeclarationSet owner, int rank, int layer) {
        this.rank = rank;
        this.layer = layer;
        this.key = key;
        this.kind = kind;
        this.site = site;
        this.owner = owner;
    }

    /** A blank declaration in this one's place. */
    Declaration sibling() {
        return new Declaration(key, kind, site, owner, rank, layer);
    }

    boolean needsRecipe() {
        return factory == null
                && signature == null
                && target == null
                && contributions == null
                && kind != BindingKind.PROVIDED
                && kind != BindingKind.HANDED;
    }

    /** Notes a mistake unless the option suits this binding. */
    public void allowIf(boolean suits, String mistake) {
        checkOpen();
        if (!suits) {
            mistakes.add(mistake);
        }
    }

    /** Also those that only the finished declaration shows. */
    public List<String> allMistakes() {
        List<String> all = new ArrayList<>(mistakes);
        if (lazy && !onStart.isEmpty()) {
            all.add("It is lazy, so it may not exist when onStart is due. Use onCreate, or drop lazy.");
        }
        if (mayBeAbsent && !taken.isEmpty()) {
            all.add("A factory that takes arguments must give an instance. Bind an Optional of it.");
        }
        if (factory != null && (factory instanceof UserCode.Constructor || !dependencies.isEmpty())) {
            List<Key<?>> parameters = new ArrayList<>(dependencies);
            for (Key<?> argument : taken) {
                if (!parameters.remove(argument)) {
                    all.add("It takes " + argument + ", but has no parameter left for that.");
                }
            }
        }
        return all;
    }

    public void contribute(Object id, Key<?> member, int position) {
        checkOpen();
        Objects.requireNonNull(contributions)
                .add(new CollectionMember(id, Objects.requireNonNull(member, "member"), position, this));
    }

    public void askFor(List<Key<?>> keys) {
        checkOpen();
        mayAskFor = Stream.concat(mayAskFor.stream(), keys.stream()).toList();
    }

    public void createHook(UserCode code) {
        allowIf(order == null, "A decorator has no onCreate hook. Do that work in its factory.");
        onCreate.add(code);
    }

    public void startHook(UserCode code) {
        allowIf(kind == BindingKind.SINGLE, "Only a single has an onStart hook. Use onCreate.");
        onStart.add(code);
    }

    /** The keys that other bindings must provide for it. */
    public List<Key<?>> neededKeys() {
        List<Key<?>> keys = new ArrayList<>(target == null ? dependencies : List.of(target));
        for (int i = 0; signature != null && i < keys.size(); i++) {
            if (!taken.contains(keys.get(i)) && signature.isNullable(i)) {
                keys.set(i, keys.get(i).wrappedIn(Optional.class));
            }
        }
        keys.addAll(mayAskFor);
        keys.removeAll(locals());
        keys.addAll(prerequisites);
        return keys;
    }

    /** Whether all that needs the key is parameters with default values. */
    public boolean canDoWithout(Key<?> needed) {
        if (signature == null || mayAskFor.contains(needed) || prerequisites.contains(needed)) {
            return false;
        }
        for (int i = 0; i < dependencies.size(); i++) {
            if (dependencies.get(i).equals(needed) && !signature.hasDefault(i)) {
                return false;
            }
        }
        return true;
    }

    /** The keys that mean something else to its factory: its arguments, or what it decorates. */
    public List<Key<?>> locals() {
        if (order == null) {
            return taken;
        }
        return appliesTo == null ? List.of(key) : List.of(Key.of(Object.class), Key.of(Key.class));
    }

    public void provide(@Nullable Object provided) {
        if (provided == null) {
            mistakes.add("Its value is null. Leave it unbound, and ask for it as optional.");
        }
        value = provided;
    }

    public void recipe(List<Key<?>> keys, UserCode code) {
        factory = once("recipe", factory, code);
        dependencies = List.copyOf(keys);
    }

    public void closeHook(UserCode code) {
        onClose = once(kind == BindingKind.POOLED ? "destroy hook" : "onClose hook", onClose, code);
    }

    public void validateHook(UserCode code) {
        validate = once("validate hook", validate, code);
    }

    public void resetHook(UserCode code) {
        reset = once("reset hook", reset, code);
    }

    public void checkOpen() {
        owner.checkOpen();
    }

    private UserCode once(String what, @Nullable UserCode before, UserCode code) {
        checkOpen();
        if (before != null) {
            mistakes.add("It has more than one " + what + ". Keep one.");
        }
        return code;
    }

    /** The key that leads to it. A pool's declaration has the key of its items, and binds the pool. */
    public Key<?> boundKey() {
        return switch (taken.size()) {
            case 0 -> kind == BindingKind.POOLED ? key.wrappedIn(Pool.class) : key;
            case 1 -> Keys.lastArgumentOf(key, Factory.class, taken);
            case 2 -> Keys.lastArgumentOf(key, Factory.Of2.class, taken);
            default -> Keys.lastArgumentOf(key, Factory.Of3.class, taken);
        };
    }

    @Override
    public String toString() {
        return (prepares ? "The preparation of " : "") + key + " (" + site + ")";
    }
}
