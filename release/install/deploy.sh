# A second clone is deployed to a folder. It must give the same files as the first, and users must get them from there.

compare_deployed() {
    local name suffix installed deployed
    diff <(ls "$work/folder/dev/cistern" | sort) <(printf '%s\n' cistern-{bom,ktor-baseline} "${artifacts[@]}" | sort) ||
        fail "What was deployed differs from what the BOM lists."
    ! grep -rlE --include='*.pom' '<parent>|<scope>test<|<profiles>' "$work/folder" ||
        fail "These POMs show the build."
    for name in cistern-ktor-baseline "${artifacts[@]}"; do
        deployed=$(echo "$work/folder/dev/cistern/$name/$version"/*.pom)
        installed=$work/installed-repository/dev/cistern/$name/$version/$name-$version
        cmp "$installed.pom" "$deployed" || fail "The build is not reproducible."
        [[ $name != cistern-ktor-baseline ]] || continue # It has no sources.
        for suffix in .jar -sources.jar; do
            cmp "$installed$suffix" "${deployed%.pom}$suffix" || fail "The build is not reproducible."
        done
        [[ $("${bin}jar" -tf "${deployed%.pom}-javadoc.jar" index.html) ]] || fail "$name has no API docs."
    done
    ok "${#artifacts[@]} artifacts with sources and API docs; both builds gave the same POMs and jars"
}

check_deploy() {
    new_repository deployer-repository
    build_cistern deployed deploy -DaltDeploymentRepository="folder::file://$work/folder"
    compare_deployed
    new_repository user-repository
    use_java deployed-java -Pfolder -Dcistern.folder="file://$work/folder"
    use_ktor deployed-ktor -Pfolder -Dcistern.folder="file://$work/folder"
}
