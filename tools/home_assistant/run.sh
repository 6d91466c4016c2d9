#!/usr/bin/env bash
# Run check.py against real Home Assistants, each where there is no network but loopback:
#   run.sh [RELEASE...] [check.py's options]
# With no release named, those in releases/ are run side by side. Each is installed once, in a folder of its own.
set -euo pipefail
cd "$(dirname "$0")/../.."
here=$PWD/tools/home_assistant
cache=${HOME_ASSISTANT_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/enquire-home-assistant}
ours=${ENQUIRE_PYTHON:-.venv/bin/python}

releases=()
while [[ ${1:--} != -* ]]; do
    [[ -d $here/releases/$1 ]] || { echo "There is no release $1 in $here/releases." >&2 && exit 2; }
    releases+=("$1") && shift
done
((${#releases[@]})) || mapfile -t releases < <(ls "$here/releases")

# The Python of a version: from the path, from pyenv, or else unpacked into a folder.
python_of() {
    for python in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python; do
        "$python" -c 'import sys; print(sys.executable)' 2>/dev/null && return
    done
    "$here/unpack_python.sh" "$1" "$2" >&2 && echo "$2/usr/bin/python"
}

install() {
    local wanted=$here/releases/$1 folder=$cache/$1 python
    # The copy of the list is made last, so an install that was cut short is done again.
    cmp -s "$wanted/requirements.txt" "$folder/requirements.txt" && return
    echo "Installing Home Assistant $1 in $folder."
    rm -rf "$folder" && mkdir -p "$folder"
    python=$(python_of "$(<"$wanted/python-version")" "$folder/debian")
    UV_HTTP_TIMEOUT=300 "$cache/uv/bin/uv" pip install --quiet --system-certs --python "$python" \
        --target "$folder/packages" --no-deps --requirement "$wanted/requirements.txt"
    # With bytecode, the restart among the cases takes a third of the time.
    printf '#!/bin/sh\nunset PYTHONDONTWRITEBYTECODE\nPYTHONPATH="%s" exec "%s" -s "$@"\n' \
        "$folder/packages:$folder/stand_ins" "$python" >"$folder/python"
    chmod +x "$folder/python"
    cp -r "$here/stand_ins" "$wanted/requirements.txt" "$folder"
}

check() {
    install "$1"
    # Home Assistant reaches for the network as it starts. The hosts and the host name are those of an add-on.
    local apart=(unshare --net --mount --uts)
    ((EUID == 0)) || apart+=(--map-root-user)
    # shellcheck disable=SC2016
    "${apart[@]}" sh -c 'ip link set lo up && mount --bind "$0" /etc/hosts && hostname local-enquiry-desk && exec "$@"' \
        "$here/hosts" "$ours" "$here/check.py" "$cache/$1/python" "$@"
}

[[ -x $cache/uv/bin/uv ]] || "$ours" -m pip install --quiet --disable-pip-version-check --target "$cache/uv" uv==0.13.8

jobs=()
for release in "${releases[@]}"; do
    (check "$release" "$@" 2>&1 | sed -u "s/^/$release  /") &
    jobs+=($!)
done
status=0
for job in "${jobs[@]}"; do
    wait "$job" || status=1
done
exit $status
