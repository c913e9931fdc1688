"""Holds the catalogues against the texts that the sources mark. With "update", it first adds the new ones to them."""

import gettext
import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ["specs", "drivers", "vision", "db", "reports", "station"]
CATALOGUES = [ROOT / "specs/language" / f"{language}.po" for language in ("zh_CN", "zh_TW")]
MARKERS = ["tr", "tr_in:1c,2", "tr_n:1,2", "phrase", "phrase_in:1c,2"]

# The command line speaks English, so only there may an error be left unmarked.
UNMARKED_ERROR = re.compile(r'\bError\(\s*(?:"|fmt::format\()')

# Its hints find their messages by these texts, so a text that stands nowhere else belongs to a reworded message.
HINTS = Path("station/cli/hints.cpp")


def run(*command: str | Path, given: bytes | None = None) -> bytes:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True, cwd=ROOT).stdout


def sources() -> list[Path]:
    return sorted(path.relative_to(ROOT) for folder in FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp"))


def marked_texts(files: list[Path]) -> bytes:
    keywords = [f"--keyword={marker}" for marker in MARKERS]
    template = run("xgettext", "--c++", "--from-code=UTF-8", "--add-location=file", "--keyword", *keywords,
                   "--output=-", *files)
    return template.replace(b"charset=CHARSET", b"charset=UTF-8").replace(
        b"nplurals=INTEGER; plural=EXPRESSION", b"nplurals=2; plural=n != 1")


def entries(catalogue: bytes) -> dict[str, str]:
    """By context and id. Of a text with plural forms, the last is kept. Fuzzy and empty entries are left out."""
    compiled = gettext.GNUTranslations(io.BytesIO(run("msgfmt", "--output-file=-", "-", given=catalogue)))
    return {key if isinstance(key, str) else key[0]: text for key, text in vars(compiled)["_catalog"].items() if key}


def english_entries(template: bytes) -> dict[str, str]:
    return entries(run("msgen", "-", given=template))


def placeholders(text: str) -> set[int]:
    numbers = re.findall(r"\{(\d*)[^}]*\}", text.replace("{{", "").replace("}}", ""))
    return {int(number) if number else place for place, number in enumerate(numbers)}


def problems(template: bytes) -> list[str]:
    english = english_entries(template)
    found = [f"{path}: an error is not marked with tr()" for path in sources()
             if not path.is_relative_to("station/cli") and UNMARKED_ERROR.search((ROOT / path).read_text("utf-8"))]
    messages = english_entries(marked_texts([path for path in sources() if path != HINTS]))
    found += [f"{HINTS}: no message is {key!r}" for key in english if key not in messages]
    for catalogue in CATALOGUES:
        translated = entries(catalogue.read_bytes())
        for key, text in english.items():
            if key not in translated:
                found.append(f"{catalogue.name} lacks {key!r}")
            elif placeholders(translated[key]) != placeholders(text):
                found.append(f"{catalogue.name} has other placeholders for {key!r}")
    return found


def update(template: bytes) -> None:
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(template)
        for catalogue in CATALOGUES:
            run("msgmerge", "--quiet", "--update", "--backup=none", "--no-wrap", "--previous", catalogue, file.name)


def main() -> int:
    template = marked_texts(sources())
    if sys.argv[1:] == ["update"]:
        update(template)
    found = problems(template)
    print("\n".join(found) or f"{len(english_entries(template))} texts are in every catalogue")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
