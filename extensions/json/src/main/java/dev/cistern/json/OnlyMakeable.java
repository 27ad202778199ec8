package dev.cistern.json;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.AbstractDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;

/** Refuses a type that cannot be made as soon as it is seen. Jackson would wait for the first value. */
final class OnlyMakeable extends BeanDeserializerModifier {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription type, JsonDeserializer<?> found) {
        if (found instanceof AbstractDeserializer
                || (found instanceof BeanDeserializerBase bean
                        && !bean.getValueInstantiator().canInstantiate())) {
            throw new IllegalArgumentException(
                    type.getBeanClass().getSimpleName()
                            + " cannot be made from its fields. Use a record, a data class, or a class with a constructor of no parameters.");
        }
        return found;
    }
}
