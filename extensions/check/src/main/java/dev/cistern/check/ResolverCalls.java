package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Pending;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import dev.cistern.container.Resolver;
import dev.cistern.container.internal.declare.Ask.Form;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Knows what Cistern's own methods do with a resolver. It goes by their names in class files, which releases keep. */
final class ResolverCalls {
    private static final String JAVA = "dev/cistern/container/";
    private static final String DSL = "dev/cistern/dsl/";
    private static final String FACTORY_RECEIVER = DSL + "FactoryReceiver";

    private static final Set<String> RESOLVERS = Set.of(
            JAVA + "Resolver",
            JAVA + "ScopeOpener",
            JAVA + "Scope",
            JAVA + "Container",
            DSL + "SuspendingResolver",
            DSL + "ScopeReceiver",
            DSL + "ContainerReceiver",
            FACTORY_RECEIVER);

    private static final Set<String> EXTENSIONS =
            Set.of(DSL + "ResolversKt", DSL + "CallKt", DSL + "ScopesKt", DSL + "LifecycleKt", DSL + "BuildersKt");

    private final Calls calls;

    ResolverCalls(Calls calls) {
        this.calls = calls;
    }

    /** What a value of this type is taken for in a named package, or null if it is no resolver. */
    static @Nullable Asker presumedFor(Type type) {
        if (type.getSort() != Type.OBJECT || !RESOLVERS.contains(type.getInternalName())) {
            return null;
        }
        return type.getInternalName().equals(FACTORY_RECEIVER) ? Asker.FOREIGN : Asker.PRESUMED;
    }

    static boolean makesChild(MethodInsnNode call) {
        return isOnResolver(call) && (call.name.equals("child") || call.name.equals("childContainer"));
    }

    static boolean isOnResolver(MethodInsnNode call) {
        return RESOLVERS.contains(call.owner)
                || (EXTENSIONS.contains(call.owner) && RESOLVERS.contains(Calls.typeOfArgument(call, 0)));
    }

    /** The effects of the call, or null if it is not one of these. */
    @Nullable
    Effects recognise(Place place, MethodInsnNode call, List<Value> arguments) {
        if (calls.readsCallSites && call.owner.equals("dev/cistern/ktor/CallScopeKt") && call.name.equals("getScope")) {
            return Effects.returning(Asker.CONTAINER);
        }
        if (!isOnResolver(call)) {
            return null;
        }
        Value resolver = calls.readsCallSites && arguments.get(0) == Opaque.UNKNOWN ? Asker.PRESUMED : arguments.get(0);
        List<Value> rest = arguments.subList(1, arguments.size());
        return switch (PlatformCalls.sourceName(call)) {
            case "get", "resolve" -> request(place, resolver, rest.get(0), Form.REQUIRED);
            case "find", "getOrNull", "resolveOrNull" -> request(place, resolver, rest.get(0), Form.OPTIONAL);
            case "getAsync" -> {
                Effects request = request(place, resolver, rest.get(0), Form.REQUIRED);
                yield request.noSurerThan(Timing.LATER).giving(new Pending(request.requests()));
            }
            case "parameter" -> parameter(place, resolver, rest);
            case "argument" -> request(place, resolver, rest.get(0), formOf(calls.constants.resolve(rest.get(1))));
            case "callReference" -> callReference(place, resolver, rest);
            case "call" -> call(place, resolver, rest);
            case "withScope", "inScope", "runInScope", "running" -> block(place, call, arguments);
            case "openScope" -> Effects.returning(scopeOf(resolver));
            case "suspending", "getBlocking", "start", "awaitStart" -> Effects.returning(resolver);
            case "child", "childContainer" ->
                calls.escapes
                        .ofAll(place, rest, "hands its resolver to a child")
                        .giving(Asker.FOREIGN);
            default -> Effects.NONE;
        };
    }

    private Value scopeOf(Value resolver) {
        return resolver instanceof Asker && resolver != Asker.FOREIGN && !calls.readsCallSites ? Asker.SCOPE : resolver;
    }

    private Effects block(Place place, MethodInsnNode call, List<Value> arguments) {
        Value scope = scopeOf(arguments.get(0));
        Value block = PlatformCalls.functionAmong(call, arguments);
        // In a named package the block is a method like any other, and has its own turn.
        return calls.readsCallSites && scope != Asker.FOREIGN
                ? calls.escapes.of(place, block, "hands its resolver to a block")
                : calls.functions.invoke(place, block, List.of(scope));
    }

    /** Java's {@code call(function, classes…)}. */
    private Effects call(Place place, Value resolver, List<Value> arguments) {
        Effects all = Effects.NONE;
        for (Value type : arguments.subList(1, arguments.size())) {
            all = all.then(request(place, resolver, type, Form.REQUIRED));
        }
        Value function = arguments.get(0);
        return all.then(function.holdsResolver() ? calls.functions.invoke(place, function, List.of()) : Effects.NONE);
    }

    /** A parameter of Kotlin's {@code call}, given as a {@code KType}. */
    private Effects parameter(Place place, Value resolver, List<Value> arguments) {
        Value type = calls.constants.resolve(arguments.get(0));
        TrustedCalls trusted = calls.program.trustedCalls;
        return request(place, resolver, trusted.keyOf(place, type), formOf(trusted.isNullable(place, type)));
    }

    private static Form formOf(Value nullable) {
        boolean required = nullable instanceof Constant flag
                && (Integer.valueOf(0).equals(flag.object()) || Boolean.FALSE.equals(flag.object()));
        return required ? Form.REQUIRED : Form.OPTIONAL;
    }

    /** Kotlin's {@code call(::function)}. The DSL says what the parameters ask for, with their qualifiers and defaults. */
    private Effects callReference(Place place, Value resolver, List<Value> arguments) {
        Value function = arguments.get(0);
        Value requests = calls.program.trustedCalls.requestsOfCall(
                place,
                Constant.of(Calls.classOf(calls.constants.resolve(function))),
                calls.constants.resolve(arguments.get(2)),
                calls.constants.resolve(arguments.get(3)));
        if (!(requests instanceof Constant known && known.object() instanceof List<?> parameters)) {
            return request(place, resolver, Opaque.UNKNOWN, Form.REQUIRED);
        }
        Effects all = Effects.NONE;
        List<Value> passed = new ArrayList<>();
        for (Object parameter : parameters) {
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) parameter;
            all = all.then(
                    request(place, resolver, Constant.of(entry.getKey()), formOf(Constant.of(entry.getValue()))));
            passed.add(all.returned());
        }
        boolean mayAsk = function.holdsResolver() || Value.anyHoldsResolver(passed);
        return all.then(mayAsk ? calls.functions.invoke(place, function, passed) : Effects.NONE);
    }

    private Effects request(Place place, Value resolver, Value keyOrClass, Form form) {
        if (!(resolver instanceof Asker asker)) {
            // One that exists already is another container's, since this registry is still being built.
            return calls.constants.resolve(resolver) instanceof Constant
                    ? Effects.NONE
                    : Effects.gap(place, "asks a resolver that may not be its own");
        }
        Value resolved = calls.constants.resolve(keyOrClass);
        Object object = resolved instanceof Constant constant ? constant.object() : null;
        Key<?> key = object instanceof Class<?> type ? Key.of(type) : object instanceof Key<?> given ? given : null;
        String computed = resolved == Opaque.COMPUTED_NAME ? "a name" : "a key";
        Request request = new Request(place, asker, key, computed, form, Timing.ALWAYS);
        return new Effects(key == null ? Opaque.UNKNOWN : resultOf(request, key), List.of(request), List.of());
    }

    private Value resultOf(Request request, Key<?> key) {
        Class<?> type = key.rawType();
        if (request.form() != Form.REQUIRED) {
            return Opaque.UNKNOWN;
        } else if (type == Provider.class || type == LazyValue.class) {
            return new Pending(
                    List.of(new Request(request.place(), request.asker(), key, "", Form.CALLED, Timing.ALWAYS)));
        } else if (key.name() != null) {
            return Opaque.UNKNOWN;
        } else if (type == Container.class) {
            return request.asker() == Asker.FOREIGN ? Asker.FOREIGN : Asker.CONTAINER;
        }
        boolean isResolver = type == Resolver.class || type.getName().equals("dev.cistern.dsl.SuspendingResolver");
        return isResolver ? request.asker() : Opaque.UNKNOWN;
    }
}
