package dev.cistern.dsl.annotations

/** Gives a parameter of a bound constructor or function the binding of this name. */
@Target(AnnotationTarget.VALUE_PARAMETER)
@MustBeDocumented
public annotation class Named(val value: String)
