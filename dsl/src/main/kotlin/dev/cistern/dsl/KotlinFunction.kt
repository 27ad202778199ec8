package dev.cistern.dsl

import dev.cistern.container.internal.Types
import java.lang.invoke.MethodType
import java.lang.reflect.Executable
import java.lang.reflect.Member
import java.lang.reflect.Method
import java.lang.reflect.Type
import kotlin.metadata.ClassKind
import kotlin.metadata.KmClass
import kotlin.metadata.KmClassifier
import kotlin.metadata.KmDeclarationContainer
import kotlin.metadata.KmProperty
import kotlin.metadata.KmType
import kotlin.metadata.KmTypeParameter
import kotlin.metadata.KmValueParameter
import kotlin.metadata.Visibility
import kotlin.metadata.declaresDefaultValue
import kotlin.metadata.isNullable
import kotlin.metadata.isReified
import kotlin.metadata.isSecondary
import kotlin.metadata.isSuspend
import kotlin.metadata.jvm.KotlinClassMetadata
import kotlin.metadata.jvm.fieldSignature
import kotlin.metadata.jvm.getterSignature
import kotlin.metadata.jvm.setterSignature
import kotlin.metadata.jvm.signature
import kotlin.metadata.jvm.syntheticMethodForAnnotations
import kotlin.metadata.kind
import kotlin.metadata.visibility

/**
 * What Kotlin's metadata says of a constructor or function. No other class touches kotlin-metadata-jvm, which takes long
 * to load, so a graph that never needs this one does not pay for it.
 */
internal class KotlinFunction private constructor(
    private val owner: Class<*>,
    val signature: String,
    values: List<KmValueParameter>,
    result: KmType?,
    private val variables: List<KmTypeParameter>,
    private val properties: List<KmProperty> = emptyList(),
) {
    inner class DeclaredParameter(private val declared: KmValueParameter) {
        val name get() = declared.name
        val hasDefault get() = declared.declaresDefaultValue
        val isVararg get() = declared.varargElementType != null
        val isNullable get() = declared.type.isNullable
        val typeText get() = textOf(declared.type)
        val valueClass by lazy { classOf(erased(declared.type))?.let(ValueClass::of) }

        /** Its type as Java would write it. It is for a value class, of which the JVM's signature has no trace. */
        fun javaType(variable: (String) -> Type) = javaTypeOf(declared.type, variable)

        /** Whether [member] is the field, an accessor or the holder of the annotations of the property of its name. */
        fun declares(member: Member): Boolean {
            val property = properties.find { it.name == name && it.receiverParameterType == null } ?: return false
            if (member !is Method) return member.name == property.fieldSignature?.name
            val signature = member.name +
                MethodType.methodType(member.returnType, member.parameterTypes).toMethodDescriptorString()
            return listOf(property.getterSignature, property.setterSignature, property.syntheticMethodForAnnotations)
                .any { it?.toString() == signature }
        }
    }

    val parameters = values.map(::DeclaredParameter)
    val isReified = variables.any { it.isReified }
    val resultIsNullable = result?.isNullable == true
    val resultClass by lazy { (if (result == null) owner else classOf(result))?.let(ValueClass::of) }

    /** Counts from the end, where -1 is the last, since receivers come before them. Null for a receiver. */
    fun parameterAt(fromEnd: Int) = parameters.getOrNull(parameters.size + fromEnd)

    /** The JVM has a type parameter as its bound. */
    private fun erased(type: KmType): KmType = (type.classifier as? KmClassifier.TypeParameter)
        ?.let { variable -> variables.find { it.id == variable.id }?.upperBounds?.firstOrNull() }
        ?.let(::erased) ?: type

    private fun nameOf(type: KmType) = when (val classifier = type.classifier) {
        is KmClassifier.Class -> classifier.name
        is KmClassifier.TypeAlias -> classifier.name
        is KmClassifier.TypeParameter -> variables.find { it.id == classifier.id }?.name ?: "?"
    }

    private fun textOf(written: KmType): String {
        val type = written.abbreviatedType ?: written
        val arguments = type.arguments.map { it.type?.let(::textOf) ?: "*" }
        val name = nameOf(type).substringAfterLast('/').removePrefix(".")
        val text = when {
            type.isSuspend && arguments.size > 1 ->
                "suspend (${arguments.dropLast(2).joinToString()}) -> " +
                    arguments[arguments.size - 2].removeSurrounding("Continuation<", ">")

            nameOf(type) == "kotlin/Function${arguments.size - 1}" ->
                "(${arguments.dropLast(1).joinToString()}) -> ${arguments.last()}"

            else -> return name + arguments.joinToString(", ", "<", ">").takeIf { arguments.isNotEmpty() }.orEmpty() +
                if (written.isNullable) "?" else ""
        }
        return if (written.isNullable) "($text)?" else text
    }

    private fun classOf(type: KmType): Class<*>? {
        val name = (type.classifier as? KmClassifier.Class)?.name?.removePrefix(".") ?: return null
        val simple = name.substringAfterLast('/').removePrefix("Mutable").let { JAVA_NAMES[it] ?: it }
        val builtIn = if (name.startsWith("kotlin/")) listOf("java.lang.$simple", "java.util.$simple") else emptyList()
        return (listOf(name.replace('.', '$').replace('/', '.')) + builtIn).firstNotNullOfOrNull {
            try {
                Class.forName(it, false, owner.classLoader)
            } catch (_: ClassNotFoundException) {
                null
            }
        }
    }

    private fun javaTypeOf(type: KmType?, variable: (String) -> Type): Type = when {
        type == null -> Any::class.java

        type.classifier is KmClassifier.TypeParameter -> variable(nameOf(type))

        else -> Types.generic(
            classOf(type) ?: throw UnsuitableFunction("The type ${textOf(type)} is not understood here. $SAY_HOW"),
            type.arguments.map { javaTypeOf(it.type, variable) },
        )
    }

    companion object {
        private val JAVA_NAMES = mapOf("Any" to "Object", "Int" to "Integer", "Char" to "Character")

        /** A file of a thousand functions is read once, not for each. */
        private val containers = object : ClassValue<KmDeclarationContainer?>() {
            override fun computeValue(type: Class<*>) =
                when (val read = type.getAnnotation(Metadata::class.java)?.let(KotlinClassMetadata::readLenient)) {
                    is KotlinClassMetadata.Class -> read.kmClass
                    is KotlinClassMetadata.FileFacade -> read.kmPackage
                    is KotlinClassMetadata.MultiFileClassPart -> read.kmPackage
                    else -> null
                }
        }

        fun of(executable: Executable): KotlinFunction? {
            val owner = executable.declaringClass
            val container = containers.get(owner) ?: return null
            val method = executable as? Method
            // Without the result's type, which an override may narrow.
            val start = (method?.name ?: "<init>") +
                MethodType.methodType(Void.TYPE, executable.parameterTypes).toMethodDescriptorString().dropLast(1)
            val variables = (container as? KmClass)?.typeParameters.orEmpty()
            container.functions.find { it.signature?.toString()?.startsWith(start) == true }?.run {
                return KotlinFunction(owner, signature.toString(), valueParameters, returnType,
                    typeParameters + variables)
            }
            return (container as? KmClass)?.constructors?.find { it.signature?.toString()?.startsWith(start) == true }
                ?.run {
                    val properties = if (isSecondary) emptyList() else container.properties
                    KotlinFunction(owner, signature.toString(), valueParameters, null, variables, properties)
                }
        }

        /** Null for a Java class. */
        fun primaryConstructorOf(type: Class<*>): KotlinFunction? {
            val declared = containers.get(type) as? KmClass ?: return null
            val primary = declared.constructors.find { !it.isSecondary }
            val fault = when {
                declared.kind != ClassKind.CLASS -> "It is an object or an enum. Bind it with provide."

                primary == null -> "It has no primary constructor. $SAY_HOW"

                primary.visibility in HIDDEN -> "Its primary constructor is not public. $SAY_HOW"

                else -> return primary.run {
                    KotlinFunction(type, signature.toString(), valueParameters, null, declared.typeParameters)
                }
            }
            throw UnsuitableFunction(fault)
        }

        private val HIDDEN = setOf(Visibility.PRIVATE, Visibility.PROTECTED)
    }
}
