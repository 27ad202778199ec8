package dev.cistern.services;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A path with variables, as in {@code /items/{sku}}. */
final class PathTemplate {
    private static final Pattern VARIABLE = Pattern.compile("\\{\\s*([\\w.-]+)\\s*}");
    private static final Pattern LITERAL = Pattern.compile("[A-Za-z0-9._~!$&'()*+,;=:@/-]*");

    final List<String> variables = new ArrayList<>();

    /** One more than the variables. */
    private final List<String> literals = new ArrayList<>();

    private final Pattern pattern;

    PathTemplate(String prefix, String rest) {
        String path = ("/" + prefix + "/" + rest).replaceAll("/+", "/");
        path = rest.endsWith("/") || path.length() == 1 ? path : path.replaceFirst("/$", "");
        Matcher variable = VARIABLE.matcher(path);
        int end = 0;
        while (variable.find()) {
            literals.add(path.substring(end, variable.start()));
            variables.add(variable.group(1));
            end = variable.end();
        }
        literals.add(path.substring(end));
        if (!literals.stream().allMatch(LITERAL.asMatchPredicate())
                || literals.stream()
                        .skip(1)
                        .limit(Math.max(0, variables.size() - 1))
                        .anyMatch(between -> !between.contains("/"))
                || Set.copyOf(variables).size() < variables.size()) {
            throw new IllegalArgumentException(
                    "The path " + Names.printable(path)
                            + " is not supported. It may have plain ASCII, and one {name} in a segment, with no regular expression.");
        }
        pattern = Pattern.compile(literals.stream().map(Pattern::quote).collect(Collectors.joining("([^/]+)")));
    }

    /** The same for templates that match the same paths. */
    String shape() {
        return String.join("{}", literals);
    }

    int literalLength() {
        return literals.stream().mapToInt(String::length).sum();
    }

    boolean matches(String path) {
        return pattern.matcher(path).matches();
    }

    Map<String, String> valuesIn(String path) {
        Matcher found = pattern.matcher(path);
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < variables.size() && found.matches(); i++) {
            values.put(variables.get(i), unescape(found.group(i + 1).replace("+", "%2B")));
        }
        return values;
    }

    String filledWith(Map<String, String> values) {
        StringBuilder path = new StringBuilder(literals.get(0));
        for (int i = 0; i < variables.size(); i++) {
            String value = values.getOrDefault(variables.get(i), "");
            if (value.isEmpty() || value.equals(".") || value.equals("..")) {
                throw new IllegalArgumentException("The path parameter " + variables.get(i)
                        + " cannot be null, empty, . or .., which would lead to another path.");
            }
            path.append(escape(value)).append(literals.get(i + 1));
        }
        return path.toString();
    }

    static String escape(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    static String unescape(String text) {
        try {
            byte[] bytes = URLDecoder.decode(text, StandardCharsets.ISO_8859_1).getBytes(StandardCharsets.ISO_8859_1);
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new Malformed("The URL has an escape that is malformed or not UTF-8.");
        }
    }
}
