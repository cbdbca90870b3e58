"""What the build keeps in git: specs/ and docs/images. A file is written only if it changed."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import vl_convert

from gallery import pictures
from gallery.catalog import Example
from gallery.comparing import difference


def staleness(example: Example, files: Path, root: Path) -> str | None:
    """Why the example's spec in the project no longer matches its run in `files`, or None.

    Only the structure of a t-SNE example counts. To renew its numbers, delete its spec.
    """
    kept, fresh = (folder / f"{example.name}.json" for folder in (root / "specs", files))
    if not kept.exists():
        return "it is missing"
    old, new = kept.read_text("utf-8"), fresh.read_text("utf-8")
    return difference(old, new, structure_only=not example.is_repeatable)


def update(
    examples: Sequence[Example], pictured: Collection[str], files: Path, root: Path
) -> Iterator[Path]:
    """Renew these examples' specs, and the pictures of those `pictured`. Gives what it wrote."""
    for example in examples:
        spec = root / "specs" / f"{example.name}.json"
        if staleness(example, files, root):
            yield _write(spec, (files / spec.name).read_bytes())
        if example.name in pictured:
            picture = root / "docs" / "images" / f"{example.name}.png"
            fresh = pictures.for_docs(_svg_of(spec, files))
            if not (picture.exists() and pictures.look_alike(picture.read_bytes(), fresh)):
                yield _write(picture, fresh)


def prune(names: Collection[str], pictured: Collection[str], root: Path) -> Iterator[Path]:
    """Remove the specs of no example and the pictures that no page shows. Gives what it removed."""
    for pattern, wanted in (("specs/*.json", names), ("docs/images/*.png", pictured)):
        for path in sorted(root.glob(pattern)):
            if path.stem not in wanted:
                path.unlink()
                yield path


def _svg_of(spec: Path, files: Path) -> str:
    """The picture follows the kept spec, so that it too stays the same from machine to machine."""
    if spec.read_bytes() == (files / spec.name).read_bytes():
        return (files / f"{spec.stem}.svg").read_text("utf-8")
    return vl_convert.vegalite_to_svg(spec.read_text("utf-8"), allowed_base_urls=[])


def _write(path: Path, content: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path
