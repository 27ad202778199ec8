package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.TransactionOptions;
import java.util.function.UnaryOperator;

/** What Cistern's other modules need of the public types and users must not see. Each type fills in its part as it loads. */
public final class Access {
    /** Gives the options with {@link Rules#lazy} set. */
    @SuppressWarnings({"NonFinalStaticField", "NullAway.Init"})
    public static UnaryOperator<TransactionOptions> lazily;

    private Access() {}
}
