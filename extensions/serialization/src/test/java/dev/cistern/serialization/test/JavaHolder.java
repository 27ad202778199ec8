package dev.cistern.serialization.test;

/** Nothing in its declaration asks for Jackson's Kotlin module. */
public record JavaHolder(Object anything) {}
