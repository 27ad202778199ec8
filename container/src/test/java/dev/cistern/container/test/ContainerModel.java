package dev.cistern.container.test;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.container.internal.Access;
import dev.cistern.pool.internal.support.TaskRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;
import org.junit.jupiter.api.Timeout;

/**
 * What the container's Lincheck tests share. Lincheck makes a new instance for each interleaving. The container starts no
 * thread and has no grace period, and no other time limit ever passes, so a lost wake-up shows as a hang.
 *
 * <p>Closing takes several steps and is not linearizable, so operations return nothing and report to the {@link Ledger}.
 */
@Timeout(value = 30, unit = TimeUnit.MINUTES) // Leaves room for a deep run. Lincheck detects hangs itself.
public abstract class ContainerModel {
    /** For each race. {@code -Dcistern.lincheck.depth=10} explores ten times as many. */
    private static final int INTERLEAVINGS = 15 * Integer.getInteger("cistern.lincheck.depth", 1);

    final Ledger ledger = new Ledger();

    @Validate
    public void noPromiseIsBroken() {
        closeAlone();
        if (!ledger.violations.isEmpty()) {
            throw new IllegalStateException(String.join("; ", ledger.violations));
        }
    }

    abstract Container container();

    /** Closes the container, and expects all that it made to be closed. */
    @Operation
    public void closeContainer() {
        ledger.closeBegins();
        attempt(container()::close);
        ledger.expectClosed("");
    }

    /** No other thread runs by now, so Lincheck is spared following it. */
    private void closeAlone() {
        closeContainer();
    }

    static Container containerOf(Bindings bindings) {
        Container.Builder builder = Container.builder(Registry.of(bindings)).gracePeriod(Duration.ZERO);
        return Access.get().runOn(builder, new InlineRunner()).build();
    }

    /** Runs an operation that may be refused with a message that contains one of the reasons, and may not fail otherwise. */
    final void attempt(Runnable operation, String... reasons) {
        try {
            operation.run();
        } catch (RuntimeException thrown) {
            ledger.threw(thrown, reasons);
        }
    }

    /** Runs the operations in {@code before}, and then three on a thread each. */
    final ExecutionScenario race(List<String> before, String first, String second, String third) {
        return new ExecutionScenario(
                actors(before.toArray(String[]::new)),
                List.of(actors(first), actors(second), actors(third)),
                List.of(),
                null);
    }

    /** Checks all races in one run, because each run must first instrument the classes, which takes seconds. */
    final void explore(ExecutionScenario... races) {
        ModelCheckingOptions options = new ModelCheckingOptions()
                .iterations(0)
                .invocationsPerIteration(INTERLEAVINGS)
                .minimizeFailedScenario(false)
                .verifier(EpsilonVerifier.class)
                // By default, a loop over a few dozen entries passes for spinning, and a long wait for a hang.
                .loopIterationsBeforeThreadSwitch(40)
                .loopBound(1000)
                .addGuarantee(forClasses(Ledger.class.getName()).allMethods().treatAsAtomic())
                .addGuarantee(
                        forClasses(ContainerModel.class.getName(), getClass().getName())
                                .methods("closeAlone")
                                .ignore())
                .addGuarantee(
                        forClasses(ContainerModel::isUnshared).allMethods().ignore());
        for (ExecutionScenario race : races) {
            options.addCustomScenario(race);
        }
        options.check(getClass());
    }

    /** A switch of threads inside keys, messages or the linked graph would spend an interleaving and show nothing. */
    private static boolean isUnshared(String className) {
        return className.matches("dev\\.cistern\\.container\\.(Key|internal\\.(Text|Types|Keys|graph\\..*))");
    }

    private List<Actor> actors(String... operations) {
        List<Actor> actors = new ArrayList<>();
        for (String operation : operations) {
            try {
                actors.add(new Actor(getClass().getMethod(operation), List.of()));
            } catch (NoSuchMethodException unknown) {
                throw new IllegalArgumentException(unknown);
            }
        }
        return actors;
    }

    /** An object that a binding has made. */
    static final class Part implements AutoCloseable {
        private final Ledger ledger;
        private final String name;
        private final List<Part> uses;
        private int closes;

        private Part(Ledger ledger, String name, List<Part> uses) {
            this.ledger = ledger;
            this.name = name;
            this.uses = uses;
        }

        @Override
        public void close() {
            ledger.close(this);
        }
    }

    /** What was made and closed. Lincheck runs each of its methods as one step, so it needs no lock. */
    static final class Ledger {
        private final List<Part> made = new ArrayList<>();
        private final List<String> violations = new ArrayList<>();
        private boolean closeBegun;

        /** Until something begins to close, no operation may be refused. */
        void closeBegins() {
            closeBegun = true;
        }

        Part make(String name, Part... uses) {
            for (Part used : uses) {
                expectOpen(used, name);
            }
            Part part = new Part(this, name, List.of(uses));
            made.add(part);
            return part;
        }

        void close(Part part) {
            expect(++part.closes == 1, part.name + " was closed twice");
            for (Part used : part.uses) {
                expect(used.closes == 0, used.name + " was closed before its dependent " + part.name);
            }
        }

        void expectOpen(Part used, String user) {
            expect(used.closes == 0, user + " was made from the closed " + used.name);
        }

        /** Of all parts whose names begin with the prefix. */
        void expectClosed(String prefix) {
            for (Part part : made) {
                expect(part.closes > 0 || !part.name.startsWith(prefix), part.name + " is still open");
            }
        }

        void expectAtMost(int most, String name) {
            int count = 0;
            for (Part part : made) {
                count += part.name.equals(name) ? 1 : 0;
            }
            expect(count <= most, name + " was made " + count + " times");
        }

        void threw(RuntimeException thrown, String... reasons) {
            boolean refused = closeBegun
                    && thrown instanceof IllegalStateException
                    && Arrays.stream(reasons).anyMatch(String.valueOf(thrown.getMessage())::contains);
            expect(refused, "an operation threw " + thrown);
        }

        void expect(boolean condition, String otherwise) {
            if (!condition) {
                violations.add(otherwise);
            }
        }
    }

    /** Runs what is due at once on the calling thread. Its clock stands still. */
    private static final class InlineRunner implements TaskRunner {
        @Override
        public void execute(Runnable task) {
            task.run();
        }

        @Override
        public long nanoTime() {
            return 0;
        }

        @Override
        public Runnable schedule(Runnable task, long delayNanos) {
            if (delayNanos == 0) {
                task.run();
            }
            return () -> {};
        }
    }
}
