package dev.cistern.container.internal.declare;

/** Learns what a factory's lambda asks for, without running it. */
public interface LambdaReader {}
