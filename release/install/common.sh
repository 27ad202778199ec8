# What the parts of check-install share. They work in the folder $work, where `installed` is the clone.

bin=${JAVA_HOME:+$JAVA_HOME/bin/}
dependency=org.apache.maven.plugins:maven-dependency-plugin:3.9.0
stomp_export=--add-exports=io.vertx.stomp/io.vertx.ext.stomp.impl=dev.cistern.events.stomp

fail() {
    echo "$*" >&2
    exit 1
}

ok() { echo "  ok      $*"; }

# Makes a new local repository the current one. Hard links save the downloads, where they can be made.
new_repository() {
    repository=$work/$1
    cp -Rl "$seed/." "$repository" 2>/dev/null || mkdir -p "$repository"
    rm -rf "$repository/dev/cistern"
}

maven() (
    cd "$work/$1"
    shift
    mvn --batch-mode --no-transfer-progress -Dmaven.repo.local="$repository" "$@" >maven.log 2>&1 ||
        fail "$(tail -n 40 maven.log)"
)

build_cistern() {
    git clone --quiet "file://$root" "$work/$1"
    maven "$@" -Dquick -Dmaven.test.skip
}

# Sets $version, and $artifacts to the libraries that the BOM lists.
read_bom() {
    local bom=$work/installed/bom/target/published-pom.xml
    version=$(sed -n 's|^  <version>\(.*\)</version>|\1|p' "$bom")
    artifacts=($(sed -n 's|^        <artifactId>\(.*\)</artifactId>|\1|p' "$bom" | grep -vx cistern-ktor-baseline))
}

# Plans a project $1 whose dependencies are the further arguments, each GROUP:ARTIFACT:VERSION or one of Cistern's names.
add_project() {
    local each
    mkdir -p "$work/resolved/$1"
    {
        echo "<project><modelVersion>4.0.0</modelVersion><groupId>app</groupId><artifactId>$1</artifactId>"
        echo "<version>1</version><dependencies>"
        for each in "${@:2}"; do
            [[ $each == *:* ]] || each=dev.cistern:$each:$version
            printf '<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>\n' \
                ${each//:/ }
        done
        echo "</dependencies></project>"
    } >"$work/resolved/$1/pom.xml"
}

# Puts the jars of each planned project NAME in $work/resolved/NAME/lib, as a user's Maven would choose them.
resolve_projects() {
    echo "<project><modelVersion>4.0.0</modelVersion><groupId>app</groupId><artifactId>resolved</artifactId>
        <version>1</version><packaging>pom</packaging>
        <modules>$(cd "$work/resolved" && printf '<module>%s</module>' */)</modules></project>" >"$work/resolved/pom.xml"
    maven resolved "$dependency:copy-dependencies" -DoutputDirectory=lib
}

# A library that comes as several jars must come in one version. $1 is a folder of jars, and $2 a further family.
one_version_each() {
    local family jars
    for family in 'jackson-(core|databind|datatype-.*|dataformat-toml|module-.*)' 'ktor-.*' 'kotlinx-coroutines-.*' \
        'netty-(buffer|codec|common|handler|resolver|transport).*' "${@:2}"; do
        jars=$(ls "$1" | grep -E "^$family-[0-9]+\.") || continue
        (($(grep -Eo -- '-[0-9]+(\.[0-9]+)+' <<<"$jars" | sort -u | wc -l) == 1)) || fail "Mixed versions in $1:" $jars
    done
}

# The folder $1 must have the jars that the further arguments name, each as ARTIFACT-VERSION.
has_jars() {
    local each
    for each in "${@:2}"; do
        [[ -f $1/$each.jar ]] || fail "Expected $each in $1, but found:" $(ls "$1" | grep "^${each%-*}-")
    done
}
