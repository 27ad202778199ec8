package dev.cistern.cache.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStore;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class ClassPathTest {
    public static final class JavaUser implements Callable<Object> {
        @Override
        public Object call() {
            Registry registry = Registry.of(binder -> {
                binder.include(Cache.bindings("java", CacheStore::memory));
                binder.single(CachedTest.Prices.class);
            });
            try (Container app = Container.of(registry).start()) {
                app.get(Cache.class)
                        .memo("f", FormatTest.Price.class)
                        .get(() -> new FormatTest.Price("a", 1), Set.of(1));
                return app.get(CachedTest.Prices.class).price("a")
                        + app.get(CachedTest.Prices.class).price("a");
            }
        }
    }

    public static final class KotlinUser implements Callable<Object> {
        @Override
        public Object call() {
            return Cache.builder(CacheStore.memory()).build().memo("f", kotlin.KotlinVersion.class);
        }
    }

    private static Object runWithout(String jars, Class<?> user) throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.isEmpty() && !Path.of(entry).getFileName().toString().matches(jars)) {
                urls.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            assertThatThrownBy(() -> loader.loadClass("com.fasterxml.jackson.module.kotlin.KotlinModule"))
                    .isInstanceOf(ClassNotFoundException.class);
            return ((Callable<?>)
                            loader.loadClass(user.getName()).getConstructor().newInstance())
                    .call();
        }
    }

    @Test
    void javaUsersNeedNoKotlin() throws Exception {
        assertThat(runWithout(".*(kotlin|cistern-dsl).*", JavaUser.class)).isEqualTo(2);
    }

    @Test
    void aKotlinResultNamesTheModuleThatIsMissing() {
        assertThatThrownBy(() -> runWithout("jackson-module-kotlin.*", KotlinUser.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Add the dependency com.fasterxml.jackson.module:jackson-module-kotlin");
    }
}
