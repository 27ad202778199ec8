package dev.cistern.services;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.cistern.json.Form;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.lang.annotation.Annotation;
import java.lang.reflect.Parameter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where one argument of a REST method travels, and its form as text. */
record RestParameter(Place place, String name, @Nullable String fallback, Encoding.Value value) {
    enum Place {
        PATH,
        QUERY,
        HEADER,
        BODY
    }

    static RestParameter of(Parameter parameter, JavaType type, Encoding json) {
        Encoding.Value value = json.of(type);
        RestParameter found = new RestParameter(Place.BODY, "body", null, value);
        String fallback = Optional.ofNullable(parameter.getAnnotation(DefaultValue.class))
                .map(DefaultValue::value)
                .orElse(null);
        for (Annotation annotation : parameter.getAnnotations()) {
            if (annotation instanceof PathParam path) {
                found = new RestParameter(Place.PATH, path.value(), null, value);
            } else if (annotation instanceof QueryParam query) {
                found = new RestParameter(Place.QUERY, query.value(), fallback, value);
            } else if (annotation instanceof HeaderParam header) {
                found = new RestParameter(Place.HEADER, header.value(), fallback, value);
            } else if (!(annotation instanceof DefaultValue)
                    && annotation.annotationType().getName().startsWith("jakarta.ws.rs.")) {
                throw new IllegalArgumentException(
                        "@" + annotation.annotationType().getSimpleName() + " is not supported.");
            }
        }
        if (found.place != Place.BODY
                && found.place != Place.QUERY
                && value.type().isContainerType()) {
            throw new IllegalArgumentException(
                    "The parameter " + found.name + " has several values, which only a query can hold.");
        }
        JavaType member = Objects.requireNonNullElse(value.type().getContentType(), value.type());
        if (found.place != Place.BODY && (value.isObject() || json.of(member).isObject())) {
            throw new IllegalArgumentException(
                    "The parameter " + found.name + " is an object, which only a body can hold.");
        }
        return found;
    }

    /** None for null, and several for a collection. */
    List<String> toTexts(@Nullable Object argument, Encoding json) {
        return json.read(json.write(out -> value.writer().writeValue(out, argument)), in -> {
            List<String> texts = new ArrayList<>();
            for (JsonToken token = in.currentToken(); token != null; token = in.nextToken()) {
                if (token == JsonToken.START_OBJECT) {
                    throw new Malformed("The parameter " + name + " is an object, which only a body can hold.");
                } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
                    texts.add(in.getText());
                }
            }
            return texts;
        });
    }

    @Nullable
    Object fromTexts(List<String> given, Encoding json, Form form) {
        List<String> texts = given.isEmpty() && fallback != null ? List.of(fallback) : given;
        JavaType type = value.type();
        String role = "The " + place.name().toLowerCase(Locale.ROOT) + " parameter " + name;
        if (!type.isContainerType() && texts.size() > 1) {
            throw new Malformed(role + " is given more than once.");
        } else if (texts.isEmpty() && type.isPrimitive()) {
            throw new Malformed(role + " is missing.");
        }
        Class<?> member =
                Objects.requireNonNullElse(type.getContentType(), type).getRawClass();
        boolean bare = (member.isPrimitive() && member != char.class)
                || member == Boolean.class
                || Number.class.isAssignableFrom(member);
        String members = texts.stream()
                .map(text -> bare && text.matches("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?")
                        ? text
                        : TextNode.valueOf(text).toString())
                .collect(Collectors.joining(","));
        String asJson = type.isContainerType() ? "[" + members + "]" : texts.isEmpty() ? "null" : members;
        return json.readWhole(asJson.getBytes(StandardCharsets.UTF_8), value, role, form);
    }
}
