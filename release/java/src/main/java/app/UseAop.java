package app;

import static app.Checks.check;

import dev.cistern.aop.Aspect;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.util.ArrayList;
import java.util.List;

/** An aspect on a class. */
public final class UseAop {
    public static class Prices {
        public int of(String item) {
            return item.length();
        }
    }

    public static void main(String[] args) throws Exception {
        check("aop", List.of(3), aop());
    }

    private static List<Object> aop() {
        List<Object> results = new ArrayList<>();
        Registry registry = Registry.of(binder -> {
            binder.single(Prices.class);
            binder.include(Aspect.on(Pointcut.methodMatching("of")).after((call, result) -> results.add(result)));
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Prices.class).of("tea");
        }
        return results;
    }
}
