package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AspectsPageTest {
    interface Finder {
        String find();
    }

    @Test
    void aRetryInsideIsOneCallToTheAdviceOutside() {
        List<String> log = new ArrayList<>();
        Iterator<Optional<String>> answers =
                List.of(Optional.<String>empty(), Optional.of("tea")).iterator();
        Registry registry = Registry.of(binder -> {
            binder.provide(Finder.class, () -> answers.next().orElseThrow());
            Advice retryOnce = call -> call.proceed().exceptionallyCompose(failure -> call.proceed());
            binder.include(Aspect.on(Pointcut.methodMatching("find.*"))
                    .before(call -> log.add("calling " + call))
                    .after((call, result) -> log.add("found " + result))
                    .onError((call, failure) -> log.add("failed"))
                    .around(retryOnce));
        });

        assertThat(Container.of(registry).get(Finder.class).find()).isEqualTo("tea");
        assertThat(log).hasSize(2).endsWith("found tea");
    }
}
