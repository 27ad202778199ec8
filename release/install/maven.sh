# A Java project and a Ktor project, built by Maven. The second also runs on the oldest Kotlin, coroutines and Ktor.

# Builds the project $2 in the folder $1, with its libraries in lib. Further arguments are Maven's.
build_user() {
    cp -R "$work/installed/release/$2" "$work/$1"
    maven "$1" "${@:3}" -Dcistern.version="$version" compile \
        "$dependency:copy-dependencies" -DincludeScope=runtime -DoutputDirectory=lib
}

# These two build and run a project in the folder $1. Further arguments are Maven's.
use_java() {
    local app=$work/$1
    build_user "$1" java "${@:2}"
    ! ls "$app/lib" | grep -v '^kotlin-metadata-jvm-' | grep -Ei 'kotlin|ktor|cistern-dsl|junit|assertj' ||
        fail "These do not belong in a Java project."
    echo "Java, on the class path"
    "${bin}java" -cp "$app/target/classes:$app/lib/*" app.Main "$app"
    echo "Java, with every jar as a root module"
    "${bin}java" -p "$app/target/classes:$app/lib" --add-modules ALL-MODULE-PATH,ALL-DEFAULT "$stomp_export" \
        -m app/app.Main "$app"
}

use_ktor() {
    local app=$work/$1
    build_user "$1" ktor "${@:2}"
    echo "Kotlin, on" $(cd "$app/lib" && ls kotlin-stdlib-[0-9]* kotlinx-coroutines-core-* ktor-server-core-*)
    one_version_each "$app/lib" 'kotlin-(stdlib|reflect)'
    "${bin}java" -cp "$app/target/classes:$app/lib/*" app.MainKt
}

check_maven() {
    use_java maven-java
    use_ktor maven-ktor
    use_ktor maven-oldest -Poldest
    has_jars "$work/maven-oldest/lib" kotlin-stdlib-2.2.0 kotlinx-coroutines-core-jvm-1.10.1 ktor-server-core-jvm-3.1.0
}
