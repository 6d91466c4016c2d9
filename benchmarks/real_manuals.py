"""What `enquire check` reports on real manuals for each 1,000 words, and samples of it to be labelled.

It also counts how many of the instructions in ambiguous_instructions.txt get an error, each as a document by itself.
"""

import argparse
import json
import random
import subprocess
import sys
from pathlib import Path

import sed

INSTRUCTIONS = Path(__file__).with_name("ambiguous_instructions.txt")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--strict", action="store_true")
    parser.add_argument("--sample", type=int, default=0, help="list this many errors, and as many rewrites")
    options = parser.parse_args()
    command = [sys.executable, "-m", "sed", "check", "--json", "--strict" if options.strict else "--no-strict"]
    findings = json.loads(subprocess.run([*command, *options.files], stdout=subprocess.PIPE).stdout)["findings"]
    words = sum(len(path.read_bytes().split()) for path in options.files)
    errors = [each for each in findings if each["severity"] == "error"]
    unparsed = [each for each in findings if each["code"] == "no-parse"]
    print("| words | findings | errors | unparsed sentences |\n| --- | --- | --- | --- |")
    rates = (f"{1000 * len(each) / words:.1f} ({len(each)})" for each in (findings, errors, unparsed))
    print(f"| {words:,} | {' | '.join(rates)} |")
    described = [f"{each['sentence']}\n    {'; '.join([each['message'], *each['readings']])}" for each in errors]
    rewritten = [f"{each['sentence']}\n    -> {rewrite}" for each in errors for rewrite in each["rewrites"]]
    for population in (described, rewritten) if options.sample else ():
        sample = random.Random(0).sample(population, min(options.sample, len(population)))
        print(f"\n{len(sample)} of {len(population)}:", *sample, sep="\n")
    checker = sed.Checker(sed.load(), strict=False)
    instructions = [line for line in INSTRUCTIONS.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    missed = [each for each in instructions if all(found.severity != "error" for found in checker.check(each))]
    print(
        f"\n{len(instructions) - len(missed)} of {len(instructions)} ambiguous instructions are caught.",
        *missed,
        sep="\n",
    )


if __name__ == "__main__":
    main()
