#!/usr/bin/env bash
# Unpack Debian testing's Python into a folder, with the C library that it needs: unpack_python.sh 3.14 FOLDER
# Nothing is installed on the machine, and apt's own lists are left alone. The result is FOLDER/usr/bin/python.
set -euo pipefail
version=$1
mkdir -p "$2"
root=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m1 '/debian/$') || {
    echo "Python $version is needed: on the path, in pyenv, or from one of Debian's mirrors." >&2
    exit 1
}
mkdir -p "$work"/{lists,cache/archives}/partial
touch "$work/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror testing main" >"$work/sources.list"
apt=(
    apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::Cache=$work/cache"
    -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o Acquire::Languages=none
    -o Acquire::Retries=3 -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)"
)
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends "python$version" libstdc++6
for package in "$work"/cache/archives/*.deb; do
    dpkg-deb --extract "$package" "$root"
done

# It is started by its own C library's loader, since the machine's may be too old for it.
loader=$(find "$root/usr/lib" -mindepth 2 -name 'ld-linux*' -type f -print -quit)
cat >"$root/usr/bin/python" <<SCRIPT
#!/bin/sh
exec "$loader" --library-path "$(dirname "$loader")" --argv0 "\$0" "$root/usr/bin/python$version" "\$@"
SCRIPT
chmod +x "$root/usr/bin/python"
