package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.LambdaReader;
import dev.cistern.container.internal.declare.UserCode;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a registry's lambdas with the given options, and tells the result. It keeps nothing between registries. */
record BytecodeReader(boolean isStrict, Set<NamedPackage> packages, Set<Consumer<? super LambdaReport>> listeners)
        implements LambdaReader {
    /** These declare lambdas of their own, which ask for keys that they have checked, and which no user could change. */
    private static final Set<String> OWN_LIBRARIES =
            Set.of("dev.cistern.aop", "dev.cistern.jdbc", "dev.cistern.services");

    BytecodeReader and(BytecodeReader other) {
        return new BytecodeReader(
                isStrict || other.isStrict, union(packages, other.packages), union(listeners, other.listeners));
    }

    private static <T> Set<T> union(Set<T> some, Set<T> others) {
        Set<T> all = new HashSet<>(some);
        all.addAll(others);
        return all;
    }

    @Override
    public Findings read(List<Declaration> withLambdas, Set<Key<?>> known, boolean isChild) {
        try (OpenJars jars = new OpenJars()) {
            return readAll(new Program(known, jars), withLambdas, isChild);
        }
    }

    private Findings readAll(Program program, List<Declaration> withLambdas, boolean isChild) {
        CallSites callSites = isChild || packages.isEmpty() ? null : new CallSites(program);
        Map<Declaration, Reading> readings = new HashMap<>();
        for (Declaration declaration : withLambdas) {
            Object lambda = Objects.requireNonNull(declaration.lambda);
            if (!OWN_LIBRARIES.contains(lambda.getClass().getPackageName())) {
                Effects effects = read(program, declaration, lambda);
                // One that declares what it asks for is checked by that.
                readings.put(declaration, effects.toReading(declaration.selector || declaration.mayAskFor.isEmpty()));
                if (callSites != null) {
                    callSites.leaveOut(effects);
                }
            }
        }
        return new Findings(readings, callSites == null ? List.of() : callSites.in(packages));
    }

    private static Effects read(Program program, Declaration declaration, Object lambda) {
        Place.Declared place = new Place.Declared(lambda.getClass(), declaration.site);
        Calls calls = new Calls(program, declaration.site);
        return Unreadable.caught(place, () -> {
            Effects effects = calls.functions.invokeFactory(place, lambda, Asker.OWN);
            Effects rest =
                    declaration.factory instanceof UserCode.Async && effects.returned() instanceof Value.Pending stage
                            ? stage.awaited()
                            : calls.escapes.of(place, effects.returned(), "returns its resolver");
            return effects.then(rest);
        });
    }

    @Override
    public void conclude(Findings findings, List<String> warnings, boolean isChild) {
        LambdaReport report = new LambdaReport(findings, warnings);
        System.Logger log = System.getLogger("dev.cistern.check");
        warnings.forEach(warning -> log.log(Level.WARNING, "A request fails if it is ever made. " + warning));
        // A program may make a child for each request.
        Level level = isChild ? Level.DEBUG : report.notChecked().isEmpty() ? Level.INFO : Level.WARNING;
        log.log(level, report::toString);
        listeners.forEach(listener -> listener.accept(report));
    }
}
