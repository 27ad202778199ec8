package dev.cistern.services

import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** See [Remote.timeout]. */
public fun Remote.timeout(limit: Duration): Remote = timeout(limit.toJavaDuration())

/** See [Consul.interval]. */
public fun Consul.interval(time: Duration): Consul = interval(time.toJavaDuration())

/** See [ServiceSettings.healthTimeout]. */
public fun ServiceSettings.healthTimeout(limit: Duration): ServiceSettings = healthTimeout(limit.toJavaDuration())

/** See [ServiceSettings.healthCacheTime]. */
public fun ServiceSettings.healthCacheTime(time: Duration): ServiceSettings = healthCacheTime(time.toJavaDuration())
