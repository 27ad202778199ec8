package dev.cistern.aop.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.aop.MutualExclusion;
import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WithoutKotlinTest {
    @Test
    void aJavaProgramNeedsNeitherKotlinNorJdbc() throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(".*(kotlin|cistern-dsl|cistern-jdbc|(dsl|jdbc).target).*"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

        Process program = new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, Program.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(program.getInputStream()).hasContent("4");
    }

    static final class Program {
        public static void main(String[] arguments) throws Exception {
            Work work = Work.advisedBy(new MutualExclusion(), ExceptionHandlers.BINDINGS);
            System.out.println(work.twice((int)
                    work.future(() -> CompletableFuture.completedFuture(2)).join()));
        }
    }
}
