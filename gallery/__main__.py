"""Run the examples, and write the site, specs/ and the docs' pictures."""

import argparse
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from gallery import catalog, committed, manual, running, site
from gallery.catalog import ROOT, Example, GalleryError
from mvgrammar.data.errors import count, suggest


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m gallery", description=__doc__)
    parser.add_argument("names", nargs="*", help="run only these examples")
    parser.add_argument("--into", type=Path, metavar="FOLDER", help="write only the site, there")
    arguments = parser.parse_args(words)
    try:
        return _build(arguments.names, arguments.into)
    except GalleryError as error:
        print(error, file=sys.stderr)
        return 2


def _build(names: Sequence[str], into: Path | None) -> int:
    started, folder = time.monotonic(), into or ROOT / "site"
    if into and into.exists() and not _is_ours(into):
        raise GalleryError(f"{into} holds other files, which a build could remove. Choose another.")
    examples = catalog.examples()
    chosen = _chosen(examples, names)
    faults = _run(chosen, folder / site.FILES)
    if not into:
        _keep([example for example in chosen if example not in faults], examples, folder)
    site.write(folder, examples)

    for example, fault in faults.items():
        print(f"\n{example.path.relative_to(ROOT)} failed:\n{fault}", file=sys.stderr)
    built = count(len(chosen) - len(faults), "example")
    print(f"Built {built} in {time.monotonic() - started:.0f} s.")
    print(f"The site is at {(folder / 'index.html').resolve().as_uri()}", flush=True)
    if faults:
        print(f"Failed: {', '.join(example.name for example in faults)}", file=sys.stderr)
    return 1 if faults else 0


def _is_ours(folder: Path) -> bool:
    """Whether a folder is empty or an earlier build."""
    if not folder.is_dir():
        return False
    return not any(folder.iterdir()) or any(folder.glob(f"{site.FILES}/*.facts.json"))


def _chosen(examples: Sequence[Example], names: Sequence[str]) -> list[Example]:
    known = {example.name: example for example in examples}
    for name in names:
        if name not in known:
            raise GalleryError(f"There is no example {name!r}. {suggest(name, known)}")
    return [known[name] for name in dict.fromkeys(names or known)]


def _run(examples: Sequence[Example], files: Path) -> dict[Example, str]:
    faults = {}
    for done, (example, fault) in enumerate(running.run_all(examples, files), 1):
        outcome = "  FAILED" if fault else ""
        print(f"[{done:2}/{len(examples)}] {example.name}{outcome}", flush=True)
        if fault:
            faults[example] = fault
    return faults


def _keep(fresh: Sequence[Example], examples: Sequence[Example], folder: Path) -> None:
    pictured = manual.pictured()
    for path in committed.update(fresh, pictured, folder / site.FILES, ROOT):
        print(f"Wrote {path.relative_to(ROOT)}")
    for path in committed.prune({example.name for example in examples}, pictured, ROOT):
        print(f"Removed {path.relative_to(ROOT)}")


if __name__ == "__main__":
    sys.exit(main())
