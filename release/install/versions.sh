# Which versions users get, and whether Cistern's jars link with the oldest and newest that the manual names.

# Everything under the pattern $1 that Cistern and its metadata reader use must be in the jars of the resolved project $2.
links() {
    local all=$work/resolved/all/lib
    local ours=("$all"/{cistern,kotlin-metadata-jvm}-*.jar) theirs=("$work/resolved/$2"/lib/*.jar)
    "${bin}java" -cp "$all/*" "$work/installed/release/install/Links.java" "$1" \
        "$(IFS=: && echo "${ours[*]}")" "$(IFS=: && echo "${theirs[*]}")" || fail "These are missing from $2."
    ok "links with $2"
}

check_versions() {
    local name ktor resolved=$work/resolved family='(kotlinx/coroutines|kotlinx/io|io/ktor)'
    # The first two are used only where they exist. The third is called by a bridge that only a Ktor with it can reach.
    local loaded='.*\.getApplicationModulesLoaded\(' lifecycle=server/http/HttpRequestLifecycle
    local bridged='server/application/PipelineCall\.receive\('
    for name in "${artifacts[@]}"; do add_project "$name" "$name"; done
    add_project all "${artifacts[@]}"
    for ktor in 3.1.0 3.3.3 3.4.0; do
        add_project "ktor-$ktor" io.ktor:ktor-server-{netty,websockets}-jvm:"$ktor"
        add_project "all-and-ktor-$ktor" cistern-{dsl,ktor,config,services} "io.ktor:ktor-server-netty-jvm:$ktor"
    done
    add_project ktor-3.6.2 io.ktor:ktor-server-core-jvm:3.6.2
    add_project kotlin-2.2.0 org.jetbrains.kotlin:kotlin-stdlib:2.2.0
    resolve_projects

    for name in "${artifacts[@]}" all all-and-ktor-{3.1.0,3.3.3,3.4.0}; do one_version_each "$resolved/$name/lib"; done
    ok "one version each of Jackson, Netty, Ktor and coroutines"
    for name in "${artifacts[@]}"; do
        [[ $name == cistern-ktor ]] || ! ls "$resolved/$name/lib" | grep -E '^(ktor|kotlin-reflect)-' ||
            fail "$name brings these."
    done
    has_jars "$resolved/cistern-dsl/lib" kotlin-stdlib-2.2.20
    ok "only cistern-ktor brings Ktor, and the DSL brings Kotlin 2.2"

    links 'kotlin/(?!metadata/)' kotlin-2.2.0
    links "$family/(?!$loaded|$lifecycle|$bridged)" ktor-3.1.0
    links "$family/(?!$lifecycle|$bridged)" ktor-3.3.3
    links "$family/(?!$bridged)" ktor-3.4.0
    links "$family/(?!server/netty/|server/websocket/)" ktor-3.6.2
}
