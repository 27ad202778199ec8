package dev.cistern.jdbc

import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.keyOf

/**
 * Binds a data source on [url], with the keys that [DataSourceBindings] lists. It connects when the container starts.
 *
 * @param name qualifies those keys, for a second database
 * @throws IllegalArgumentException if [configure] sets a bad option
 */
public fun BindingsBuilder.dataSource(
    url: String,
    name: Any? = null,
    configure: PooledDataSourceBuilder.() -> Unit = {},
) {
    val builder = PooledDataSource.builder(url).apply(configure)
    include(DataSourceBindings.using(keyOf<PooledDataSource>(name).name()) { builder.build() })
}
