package dev.cistern.services;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeBindings;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.cistern.aop.Operation;
import dev.cistern.json.Serialization;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A method of a component's service. Its {@code toString} is its name on the wire, as in {@code warehouse:stock:level}. */
public final class ServiceMethod {
    final List<JavaType> parameterTypes;
    final JavaType resultType;
    final String component;

    /** That of the container which calls the method, if it has one. */
    final @Nullable Serialization serialization;

    private final Operation operation;
    private final String wireName;

    ServiceMethod(String component, Operation operation, @Nullable Serialization serialization) {
        this.serialization = serialization;
        this.component = component;
        this.operation = operation;
        WireName given = operation.method().getAnnotation(WireName.class);
        String name = given == null ? operation.name() : given.value();
        wireName = component + ":" + Names.of(operation.type()) + ":" + Names.checked(name);
        TypeFactory types = TypeFactory.defaultInstance();
        TypeBindings inherited = types.constructType(operation.type())
                .findSuperType(operation.method().getDeclaringClass())
                .getBindings();
        parameterTypes = operation.parameters().stream()
                .map(parameter -> types.resolveMemberType(parameter.getParameterizedType(), inherited))
                .toList();
        resultType = types.resolveMemberType(operation.resultType(), inherited);
        operation.method().trySetAccessible();
    }

    /** @throws IllegalArgumentException if two have one name */
    static List<ServiceMethod> allOf(String component, Class<?> service) {
        Map<String, ServiceMethod> byName = new LinkedHashMap<>();
        for (Operation operation : Operation.allOf(service)) {
            ServiceMethod method = new ServiceMethod(component, operation, null);
            if (byName.put(method.wireName, method) != null) {
                throw new IllegalArgumentException("Two methods of " + service.getSimpleName() + " are both called "
                        + method + " on the wire. Give one a @WireName.");
            }
        }
        return List.copyOf(byName.values());
    }

    /** The interface's method, with its parameters, annotations and result type. */
    public Operation operation() {
        return operation;
    }

    boolean givesNothing() {
        Class<?> raw = resultType.getRawClass();
        return raw == void.class || raw == Void.class || raw.getName().equals("kotlin.Unit");
    }

    @Override
    public String toString() {
        return wireName;
    }
}
