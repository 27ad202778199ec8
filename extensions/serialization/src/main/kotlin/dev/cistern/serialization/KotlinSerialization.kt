package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.Module
import com.fasterxml.jackson.databind.ObjectMapper
import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.json.Form
import dev.cistern.json.Serialization
import kotlinx.serialization.json.Json
import java.util.function.Function

/**
 * Has a container's cache, events and services write each `@Serializable` class with its own serializer. What was
 * written by fields, without these bindings, is still read. They are immutable and safe for any thread.
 */
public class KotlinSerialization private constructor(
    private val serializers: OwnSerializers,
    private val written: Form,
) : Bindings,
    Serialization {
    /**
     * Bindings that read both forms, but still send events and calls by fields. Run these in every process before the
     * first one sends the new form. A type must then be one that can travel without them.
     */
    public fun sendingFields(): KotlinSerialization = KotlinSerialization(serializers, Form.FIELDS)

    override fun configure(binder: Binder) {
        binder.declaredAt(this).provide(Serialization::class.java, this)
    }

    override fun covers(type: Class<*>): Boolean = serializers.covers(type)

    override fun isObject(type: JavaType): Boolean = serializers.isObject(type)

    override fun shapeOf(type: JavaType): String = serializers.shapeOf(type)

    override fun written(): Form = written

    override fun module(byFields: Function<JavaType, ObjectMapper>): Module = Bridge(serializers, byFields::apply)

    override fun toString(): String = "KotlinSerialization"

    /** The two ways to get these bindings. */
    public companion object {
        /** For classes that need no `SerializersModule`. A map may have objects as its keys. */
        @JvmField
        public val BINDINGS: KotlinSerialization = of(Json { allowStructuredMapKeys = true })

        /**
         * With the serializers and settings of [json]. Whatever that says, unknown keys are ignored, and default values
         * and numbers that are not finite are written.
         */
        @JvmStatic
        public fun of(json: Json): KotlinSerialization = KotlinSerialization(OwnSerializers(json), Form.SERIALIZER)
    }
}
