package dev.cistern.events

import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** See [EventSettings.timeout]. */
public fun EventSettings.timeout(limit: Duration): EventSettings = timeout(limit.toJavaDuration())

/** See [Listener.backoff]. */
public fun Listener.backoff(firstPause: Duration): Listener = backoff(firstPause.toJavaDuration())
