package dev.cistern.jdbc.build;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.ToolProvider;

/**
 * Writes the several hundred methods that only pass a call on to the driver. The build runs this file before it
 * compiles; it lies among the tests so that it is linted and not shipped. It reads the interfaces of Java 17 whichever
 * JDK runs it. The methods that it calls are those of {@code Handle}.
 */
public final class Forwarders {
    private static final Set<String> WRAPPED = Set.of(
            "java.sql.Statement",
            "java.sql.PreparedStatement",
            "java.sql.CallableStatement",
            "java.sql.ResultSet",
            "java.sql.DatabaseMetaData");

    private final Elements elements = ((JavacTask) ToolProvider.getSystemJavaCompiler()
                    .getTask(null, null, null, List.of("--release", "17"), null, null))
            .getElements();
    private final Path folder;

    private Forwarders(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException {
        Forwarders out =
                new Forwarders(Files.createDirectories(Path.of(arguments[0], "dev/cistern/jdbc/internal/session")));
        // The pattern matches the calls that may leave a transaction open.
        out.write(
                "Connection",
                "Handle",
                "PooledConnection",
                "setSavepoint|[gs]et(Schema|Catalog)|create(?!Statement).*");
        out.write("Statement", "ChildHandle", "ConnectionHandle", "execute.*");
        out.write(
                "PreparedStatement", "StatementHandle", "ConnectionHandle", "execute.*|get.*MetaData|set(.lob|Object)");
        out.write("CallableStatement", "ForwardingPreparedStatement", "ConnectionHandle", "getObject");
        out.write("ResultSet", "ChildHandle", "ConnectionHandle", "(insert|update|delete|refresh)Row");
        out.write("DatabaseMetaData", "ChildHandle", "ConnectionHandle", ".*");
    }

    private void write(String type, String base, String owner, String working) throws IOException {
        String methods =
                ElementFilter.methodsIn(
                                elements.getTypeElement("java.sql." + type).getEnclosedElements())
                        .stream()
                        .map(method -> forward(method, working))
                        .collect(Collectors.joining());
        boolean complete = type.matches("(Prepared|Callable)Statement");
        Files.writeString(folder.resolve("Forwarding" + type + ".java"), """
                package dev.cistern.jdbc.internal.session;

                /** Written by the build; see Forwarders.java. */
                @org.jspecify.annotations.NullUnmarked
                @SuppressWarnings("deprecation")
                %5$sclass Forwarding%1$s<D extends java.sql.%1$s> extends %2$s<D> implements java.sql.%1$s {
                    Forwarding%1$s(%3$s owner, D target) {
                        super(owner, target);
                    }
                %4$s}
                """.formatted(
                        type, base, owner, methods, complete ? "" : "abstract "));
    }

    private static String forward(ExecutableElement method, String working) {
        String name = method.getSimpleName().toString();
        String result = method.getReturnType().toString();
        String thrown = method.getThrownTypes().toString();
        if (result.equals("java.sql.Connection") || thrown.equals("java.sql.SQLClientInfoException")) {
            return "";
        }
        List<String> parameters = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (var parameter : method.getParameters()) {
            parameters.add(parameter.asType() + " p" + names.size());
            names.add("p" + names.size());
        }
        String generic = method.getTypeParameters().isEmpty() ? "" : "<" + method.getTypeParameters() + "> ";
        String head = "public %s%s %s(%s)".formatted(generic, result, name, String.join(", ", parameters));
        String call = "target.%s(%s)".formatted(name, String.join(", ", names));
        if (WRAPPED.contains(result)) {
            call = "wrap(%s)".formatted(call);
        } else if (name.matches("get(Blob|Clob|Array)")) {
            call = "exposing(%s)".formatted(call);
        } else if (name.equals("getObject")) {
            call = "wrapCursor(%s, %s)".formatted(call, generic.isEmpty() ? "Object.class" : "p1");
        }
        String statement = result.equals("void") ? call : "return " + call;
        if (thrown.isEmpty()) {
            return "\n    @Override\n    %s {\n        %s;\n    }\n".formatted(head, statement);
        }
        return """

                    @Override
                    %s throws java.sql.SQLException {
                        %s();
                        try {
                            %s;
                        } catch (java.sql.SQLException e) {
                            throw failed(e);
                        }
                    }
                """.formatted(head, guard(name, working), statement);
    }

    private static String guard(String method, String working) {
        if (!method.matches(working)) {
            return "beforeCall";
        }
        return method.matches("execute(?!Query).*|(insert|update|delete)Row") ? "beforeChange" : "beforeWork";
    }
}
