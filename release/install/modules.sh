# Each library on the module path, with only the jars that it brings, in a program that requires nothing else.

# Runs the class $2 of the Java project on cistern-$1. $3 is more for its descriptor, and the rest are options for java.
run_module() {
    local sources=$work/installed/release/java/src/main/java/app app=$work/modules/$1 lib=$work/resolved/cistern-$1/lib
    mkdir -p "$app"
    echo "open module app { requires dev.cistern.${1//-/.}; ${3:-} }" >"$app/module-info.java"
    "${bin}javac" -p "$lib" -d "$app/classes" "$app/module-info.java" "$sources/Checks.java" \
        "$(find "$work/installed/release" -name "$2.java")"
    "${bin}java" "${@:4}" -p "$lib:$app/classes" -m "app/app.$2" "$app"
}

check_modules() {
    local name
    for name in "${artifacts[@]}"; do add_project "$name" "$name"; done
    add_project cistern-serialization cistern-serialization cistern-events \
        org.jetbrains.kotlinx:kotlinx-serialization-json-jvm:1.8.0 org.jetbrains.kotlin:kotlin-stdlib:2.2.20
    add_project h2 com.h2database:h2:2.5.252
    resolve_projects

    run_module container Core
    run_module jdbc Sql '' -cp "$work/resolved/h2/lib/*"
    run_module config UseConfig
    run_module inject UseInject
    run_module check UseCheck
    run_module micrometer UseMicrometer
    run_module aop UseAop
    run_module cache UseCache
    run_module cache-mongodb UseCacheMongodb
    run_module events UseEvents
    run_module events-amqp UseEventsAmqp
    run_module events-stomp UseEventsStomp '' "$stomp_export"
    run_module serialization UseSerialization 'requires dev.cistern.events;'
    run_module services UseServices 'requires jdk.httpserver;'
    echo "The same, with MessagePack on the class path, where Gradle puts it"
    local apart=$work/modules/msgpack
    mkdir "$apart"
    mv "$work"/resolved/cistern-services/lib/*msgpack* "$apart"
    run_module services UseServices 'requires jdk.httpserver;' -cp "$apart/*"
    mv "$apart"/* "$work/resolved/cistern-services/lib"

    echo "Kotlin"
    local app=$work/modules-kotlin
    build_user modules-kotlin ktor
    echo "open module app { $(printf 'requires dev.cistern.%s; ' dsl ktor cache check config events inject services) }" \
        >"$app/module-info.java"
    "${bin}javac" -p "$app/lib" --patch-module "app=$app/target/classes" -d "$app/target/classes" "$app/module-info.java"
    "${bin}java" -p "$app/lib:$app/target/classes" -m app/app.Libraries
    echo "Ktor, with the modules that the manual adds for it"
    "${bin}java" -p "$app/lib:$app/target/classes" \
        $(grep -Eo -- '--add-modules (kotlin|io)\.[a-z0-9.,]+' "$work/installed/docs/install.md") -m app/app.MainKt
}
