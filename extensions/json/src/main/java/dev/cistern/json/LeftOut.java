package dev.cistern.json;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.std.NullifyingDeserializer;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

/** Keeps Jackson from writing and reading the properties that {@linkplain KotlinProperties#isLeftOut are left out}. */
final class LeftOut extends SimpleModule {
    private static final long serialVersionUID = 1L;

    @Override
    public void setupModule(SetupContext context) {
        context.appendAnnotationIntrospector(new Ignoring());
        context.addBeanDeserializerModifier(new AnyType());
    }

    private static final class Ignoring extends NopAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public boolean hasIgnoreMarker(AnnotatedMember member) {
            return member.getMember() instanceof Field field
                    ? KotlinProperties.isLeftOut(field)
                    : member.getMember() instanceof Method method && KotlinProperties.accessesLeftOut(method);
        }
    }

    /** Jackson would want a deserializer even for a constructor's parameter that it never reads. */
    private static final class AnyType extends BeanDeserializerModifier {
        private static final long serialVersionUID = 1L;

        @Override
        public BeanDeserializerBuilder updateBuilder(
                DeserializationConfig config, BeanDescription type, BeanDeserializerBuilder builder) {
            SettableBeanProperty[] parameters = builder.getValueInstantiator().getFromObjectArguments(config);
            for (int i = 0; parameters != null && i < parameters.length; i++) {
                if (KotlinProperties.leavesOut(type.getBeanClass(), parameters[i].getName())) {
                    parameters[i] = parameters[i].withValueDeserializer(NullifyingDeserializer.instance);
                    parameters[i].markAsIgnorable();
                    builder.removeProperty(parameters[i].getFullName());
                    builder.addIgnorable(parameters[i].getName());
                }
            }
            return builder;
        }
    }
}
