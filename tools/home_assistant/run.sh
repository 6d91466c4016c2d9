#!/usr/bin/env bash
# Install a real Home Assistant once, in a venv of its own, and run check.py where there is no network but loopback.
set -euo pipefail
cd "$(dirname "$0")/../.."
here=tools/home_assistant
venv=${HOME_ASSISTANT_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/enquire-home-assistant}

python_3_13() {
    for python in python3.13 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.13*/bin/python; do
        "$python" -c '' 2>/dev/null && echo "$python" && return
    done
    echo "Home Assistant needs Python 3.13, on the path or in pyenv." >&2
    return 1
}

# The copy of the list is made last, so an install that was cut short is done again.
if ! cmp -s $here/requirements.txt "$venv/requirements.txt"; then
    python=$(python_3_13)
    echo "Installing Home Assistant in $venv."
    "$python" -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check "$(grep '^uv==' $here/requirements.txt)"
    UV_HTTP_TIMEOUT=300 "$venv/bin/uv" pip install --quiet --native-tls --python "$venv/bin/python" \
        --no-deps --requirement $here/requirements.txt
    cp $here/requirements.txt "$venv/requirements.txt"
fi

# Home Assistant reaches for the network as it starts.
apart=(unshare --net)
((EUID == 0)) || apart+=(--map-root-user)
exec "${apart[@]}" sh -c 'ip link set lo up && exec "$@"' sh .venv/bin/python $here/check.py "$venv/bin/python" "$@"
