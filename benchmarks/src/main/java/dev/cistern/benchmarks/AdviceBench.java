package dev.cistern.benchmarks;

import com.google.inject.Guice;
import com.google.inject.matcher.Matchers;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Call;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.springframework.aop.framework.ProxyFactory;

/** A call through one advice that only proceeds. */
@State(Scope.Benchmark)
public class AdviceBench {
    public static class Prices {
        public long of(String item, int count) {
            return (long) item.length() * count;
        }
    }

    private static final MethodInterceptor PROCEED = MethodInvocation::proceed;

    private final Prices cistern = Container.of(Registry.of(binder -> {
                binder.single(Prices.class).from(Prices::new);
                binder.include(Aspect.on(Pointcut.within(Prices.class)).around(Call::proceed));
            }))
            .get(Prices.class);
    private final Prices guice = Guice.createInjector(
                    binder -> binder.bindInterceptor(Matchers.subclassesOf(Prices.class), Matchers.any(), PROCEED))
            .getInstance(Prices.class);
    private final Prices spring = frozenProxy();

    public String item = "apple";
    public int count = 300;

    private static Prices frozenProxy() {
        ProxyFactory factory = new ProxyFactory(new Prices());
        factory.addAdvice(PROCEED);
        factory.setFrozen(true);
        return (Prices) factory.getProxy();
    }

    @Benchmark
    public long cistern() {
        return cistern.of(item, count);
    }

    @Benchmark
    public long guice() {
        return guice.of(item, count);
    }

    @Benchmark
    public long spring() {
        return spring.of(item, count);
    }
}
