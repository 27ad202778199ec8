package dev.cistern.events.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WithoutKotlinTest {
    @Test
    void aJavaProgramNeedsNoKotlin() throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*(kotlin|cistern-dsl|dsl.target).*"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

        Process program = new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, Program.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(program.getInputStream()).hasContent("Placed[number=1]");
    }

    static final class Program {
        record Placed(int number) {}

        public static void main(String[] arguments) {
            Listener printing = Listener.using("printing", Placed.class, (scope, event) -> System.out.println(event));
            try (Container app = Container.of(Registry.of(printing))) {
                app.start().get(Events.class).publish(new Placed(1));
            }
        }
    }
}
