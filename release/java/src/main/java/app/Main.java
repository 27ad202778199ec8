package app;

import static app.Checks.check;

/** Uses each library once, as its page of the manual does. The argument is a folder to write in. */
public final class Main {
    public static void main(String[] args) throws Exception {
        check("no Kotlin", true, ClassLoader.getSystemResource("kotlin/Unit.class") == null);
        check("container and pool", "lent", Core.borrow());
        UseJdbc.main(args);
        UseConfig.main(args);
        UseInject.main(args);
        UseCheck.main(args);
        UseMicrometer.main(args);
        UseAop.main(args);
        UseCache.main(args);
        UseCacheMongodb.main(args);
        UseEvents.main(args);
        UseEventsAmqp.main(args);
        UseEventsStomp.main(args);
        UseServices.main(args);
    }
}
