package dev.cistern.check;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.declare.LambdaReader;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Bindings that have a registry, and its children, check what their lambdas ask for. The lambdas' class files are read as
 * the registry is built, and no factory runs. A missing binding, captive scope or cycle that would surely fail is one of the
 * registry's problems. One that may not be met is logged as a warning, to the logger {@code dev.cistern.check}.
 *
 * <p>It is immutable. If a registry includes several, their options add up.
 */
public final class LambdaChecks implements Bindings {
    /** Checks every lambda, and only logs what it cannot read. */
    public static final LambdaChecks BINDINGS = new LambdaChecks(new BytecodeReader(false, Set.of(), Set.of()));

    private final BytecodeReader reader;

    private LambdaChecks(BytecodeReader reader) {
        this.reader = reader;
    }

    /** These checks, with a lambda or call site that cannot be read as a problem of the registry. */
    public LambdaChecks strict() {
        return and(new BytecodeReader(true, Set.of(), Set.of()));
    }

    /**
     * These checks, and that of every request in the packages and their subpackages, such as {@code call.get<T>()} in a
     * route. Their code must use this registry alone. They are looked for with this thread's context class loader.
     *
     * @throws IllegalArgumentException if one is not the name of a package
     */
    public LambdaChecks callSitesIn(String... packages) {
        ClassLoader loader = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), LambdaChecks.class.getClassLoader());
        Set<NamedPackage> named =
                Stream.of(packages).map(name -> new NamedPackage(name, loader)).collect(Collectors.toSet());
        return and(new BytecodeReader(false, named, Set.of()));
    }

    /** These checks, with the listener told the result for each registry or child, even one that is then refused. */
    public LambdaChecks reportingTo(Consumer<? super LambdaReport> listener) {
        return and(new BytecodeReader(false, Set.of(), Set.of(listener)));
    }

    private LambdaChecks and(BytecodeReader more) {
        return new LambdaChecks(reader.and(more));
    }

    @Override
    public void configure(Binder binder) {
        DeclarationSet declarations = (DeclarationSet) Access.get().declarationsOf(binder);
        BytecodeReader all = reader;
        for (LambdaReader earlier : declarations.lambdaReaders) {
            all = all.and((BytecodeReader) earlier);
        }
        declarations.add(declarations.lambdaReaders, all);
        declarations.lambdaReaders.retainAll(Set.of(all));
    }
}
