# The manual's Gradle snippets on Kotlin 2.2: with the DSL alone, with Ktor 3.1, and as a fat jar. Then the notes sample.

find_gradle() {
    gradle=$(command -v "${GRADLE:-gradle}") || fail "Gradle was not found. Put it on the PATH or set GRADLE to its
launcher. It is at https://gradle.org/install/, or: micromamba create -p DIR -c conda-forge gradle
To go without it: release/check-install --only maven,versions,modules,deploy"
}

# Prints the first Gradle block under the heading $1 of the manual's page.
snippet() {
    awk -v heading="$1" '$0 == heading { under = 1; next }
        inside && /^```/ { found = 1; exit }
        inside { print }
        under && /^#/ && !inside { exit }
        under && $0 == "```gradle" { inside = 1 }
        END { exit !found }' "$work/installed/docs/install.md" || fail "docs/install.md has no Gradle block under $1."
}

check_gradle() {
    local app=$work/gradle/gradle plain ktor
    mkdir "$work/gradle"
    cp -R "$work"/installed/release/{gradle,ktor} "$work/gradle"
    snippet '## Gradle' | tee -a "$app/plain/build.gradle.kts" >>"$app/ktor/build.gradle.kts"
    snippet '## One jar' >>"$app/ktor/build.gradle.kts"
    "$gradle" --no-daemon --project-dir "$app" -Dmaven.repo.local="$repository" installDist shadowJar \
        >"$app/gradle.log" 2>&1 || fail "$(tail -n 40 "$app/gradle.log")"

    plain=$app/plain/build/install/plain/lib
    ktor=$app/ktor/build/install/ktor/lib
    has_jars "$plain" kotlin-stdlib-2.2.20
    has_jars "$ktor" kotlin-stdlib-2.2.20 ktor-server-core-jvm-3.1.0
    one_version_each "$ktor"
    ok "Kotlin and Ktor stay at the project's versions"
    "${bin}java" -cp "$plain/*" MainKt
    echo "Ktor 3.1"
    "${bin}java" -cp "$ktor/*" app.MainKt
    echo "The same, as one jar"
    "${bin}java" -jar "$app/ktor/build/libs/ktor-all.jar"

    "$gradle" --no-daemon --project-dir "$work/installed/samples/notes" -Dmaven.repo.local="$repository" build \
        >"$app/notes.log" 2>&1 || fail "$(tail -n 40 "$app/notes.log")"
    ok "the notes sample builds, and passes its tests"
}
