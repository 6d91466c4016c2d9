#!/usr/bin/env bash
# Install the package from a wheel and from a git URL, and run each outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$checkout/.venv/bin/python" -m build --outdir dist "$checkout" >build.log 2>&1 || { cat build.log; exit 1; }
for source in dist/*.whl "git+file://$checkout"; do
    rm -rf venv cache
    "$checkout/.venv/bin/python" -m venv venv
    venv/bin/pip install --quiet --disable-pip-version-check "$source"
    SED_CACHE=cache venv/bin/enquire interpret "Put the block in the box on the table." --scenario block-in-box >result
    grep -q '"in the box" -> block' result
    test ! -e cache # Nothing had to be compiled.
    test -s venv/lib/python*/site-packages/semantic_enquiry_desk-*.dist-info/licenses/NOTICE
    test -s venv/lib/python*/site-packages/sed/web/page/index.html
    echo "Lift the engine with the beam." >manual.txt
    SED_CACHE=cache venv/bin/enquire check manual.txt --scenario heavy-equipment >result
    test ! -e venv/bin/sed
    echo "installs and runs: $source"
done
