package dev.cistern.aop;

import java.lang.invoke.MethodHandles;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.utility.RandomString;

/** Puts generated classes beside a type if its package is open, so that they reach what is not public too. */
final class Generated {
    static final ByteBuddy BYTE_BUDDY = new ByteBuddy().with(TypeValidation.DISABLED);

    private Generated() {}

    static String nameBeside(Class<?> type, String role) {
        return (isOpen(type) ? "" : "dev.cistern.generated.") + type.getName() + "$Cistern" + role + "$"
                + RandomString.make();
    }

    static boolean isProxy(Class<?> type) {
        return type.getName().contains("$CisternProxy$");
    }

    static Class<?> load(Class<?> beside, DynamicType.Builder<?> builder) throws IllegalAccessException {
        ClassLoadingStrategy<ClassLoader> loading = ClassLoadingStrategy.Default.WRAPPER;
        if (isOpen(beside)) {
            Generated.class.getModule().addReads(beside.getModule());
            loading =
                    ClassLoadingStrategy.UsingLookup.of(MethodHandles.privateLookupIn(beside, MethodHandles.lookup()));
        }
        try (DynamicType.Unloaded<?> made = builder.make()) {
            return made.load(beside.getClassLoader(), loading).getLoaded();
        }
    }

    private static boolean isOpen(Class<?> type) {
        return type.getModule().isOpen(type.getPackageName(), Generated.class.getModule())
                && !type.getName().startsWith("java.");
    }
}
