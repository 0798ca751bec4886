"""A whole claims file: its top-level keys, and what every claim has whatever its shape."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

from ..claim import Cause, Claim, Source
from ..faults import Fault, InputError
from ..outcome import Verdict
from . import limits
from .bodies import SHAPES, read_body
from .decoding import decode_claims
from .document import Document, Entry, Unusable
from .files import Folder, load
from .scope import Scope
from .values import FILE_NAME, ValueReader, named_entries
from .wording import quoted, suggestion

FORMAT = 1

_TOP_KEYS = ("format", "title", "citation", "note", "let", "claim")
_TEXT_KEYS = ("where", "says", "note", "ours")
_CLAIM_KEYS = (
    "id",
    *_TEXT_KEYS,
    "cause",
    "let",
    "expect",
    *(key for shape, companions in SHAPES.items() for key in (shape, *companions)),
)
_LONGEST_ID = 200
_FIRST_CLAIM = 'Begin each claim with [[claim]], then id = "..." and holds = "..." on new lines.'

Word = TypeVar("Word", bound=StrEnum)


def read_claims(path: Path, catalogue_package: str | None = None) -> Source:
    """Read a claims file and the tables that it names. Raises InputError with every fault.

    `catalogue_package` is for the catalogue's own files alone. It puts the paper's key before each
    id, and lets `procedure` name Python code in that package.
    """
    file = load(path, limits.CLAIMS_FILE_BYTES)
    if FILE_NAME.fullmatch(path.name) and path.suffix.lower() != ".txt":
        mend = "Name it in a claims file, or use `lotkacheck analyze`."
        raise InputError([Fault(file.shown, 0, "this is a table, not a claims file", mend)])
    document = Document(decode_claims(file.data, file.shown), file.shown)
    reader = ValueReader(Folder(path.parent).load)
    claims: list[Claim] = []
    texts: dict[str, str] = {}
    key = path.name
    if catalogue_package:
        key = catalogue_package.rpartition(".")[2].replace("_", "-")
    with suppress(Unusable):
        keys = _top_level(document)
        texts = _texts(keys, ("title", "citation", "note"))
        scope = Scope(reader)
        if "let" in keys:
            for name, entry in named_entries(keys["let"], "[let] on a line of its own").items():
                scope.define(name, entry)
        ids: dict[str, Entry] = {}
        for entry in _claim_entries(document, keys):
            with suppress(Unusable):
                claims.append(_claim(entry, scope, ids, catalogue_package))
    if document.faults:
        raise InputError(document.faults)
    if catalogue_package:
        claims = [replace(claim, id=f"{key}/{claim.id}") for claim in claims]
    return Source(
        key=key,
        title=texts.get("title") or key,
        claims=tuple(claims),
        citation=texts.get("citation", ""),
        note=texts.get("note", ""),
        files=(replace(file.record, name=path.name), *reader.files),
    )


def _top_level(document: Document) -> dict[str, Entry]:
    if document.root is None:
        raise Unusable
    # The keys of a later format are not faults, so nothing else is looked at.
    entry = document.root.table("").get("format")
    if entry and (text := entry.text()) != str(FORMAT):
        if text.isascii() and text.isdigit() and text.strip("0"):
            cause = f"this file has format {text[:20]}, but this version reads format {FORMAT}"
            raise entry.fault(cause, "Upgrade lotkacheck.")
        entry.fault(f"{quoted(text)} is not a format", f"Write format = {FORMAT}.")
    return document.root.table("", _TOP_KEYS)


def _claim_entries(document: Document, keys: Mapping[str, Entry]) -> list[Entry]:
    entry = keys.get("claim")
    if entry and isinstance(entry.value, dict):
        entry.key_fault("[claim] has single brackets", "Write [[claim]].")
    elif (entry is None or entry.value == []) and document.is_whole:
        document.adopt(0, [Fault(document.file, 0, "the file has no claims", _FIRST_CLAIM)])
    elif entry and isinstance(entry.value, list) and len(entry.value) > limits.CLAIMS:
        raise entry.key_fault(f"more claims than the limit of {limits.CLAIMS}", "Split the file.")
    return entry.items() if entry else []


def _claim(entry: Entry, scope: Scope, ids: dict[str, Entry], package: str | None) -> Claim:
    name = entry.value.get("id") if isinstance(entry.value, dict) else None
    if isinstance(name, str):
        entry = replace(entry, context=f"claim {quoted(name)}: ")
    keys = entry.table("[[claim]] on a line of its own", _CLAIM_KEYS)
    claim_id = _id(entry, keys, ids)
    texts = _texts(keys, _TEXT_KEYS)
    expect = _words(keys.get("expect"), Verdict)
    causes = _words(keys.get("cause"), Cause)
    if len(causes) > 1:
        keys["cause"].fault("a claim has one cause", "Keep the weightiest.")
    body, formulas = read_body(entry, keys, scope, package)
    cause = causes[0] if causes else None
    return Claim(
        claim_id, body, expect=expect, cause=cause, formulas=formulas, line=entry.line, **texts
    )


def _id(claim: Entry, keys: Mapping[str, Entry], ids: dict[str, Entry]) -> str:
    if "id" not in keys:
        claim.key_fault("this claim has no id", 'Add a short name such as id = "growth-rate".')
        return ""
    name = _texts(keys, ("id",)).get("id")
    if name is None:
        return ""
    if not name or not name.isprintable() or len(name) > _LONGEST_ID:
        keys["id"].fault(
            f"an id is one line of 1 to {_LONGEST_ID} characters", "Shorten or fill it."
        )
    elif name in ids:
        cause = f"the id {quoted(name)} is already used on line {ids[name].line}"
        keys["id"].fault(cause, "Give each claim its own id.")
    ids.setdefault(name, keys["id"])
    return name


def _texts(keys: Mapping[str, Entry], names: tuple[str, ...]) -> dict[str, str]:
    texts = {}
    for name in names:
        if name in keys:
            with suppress(Unusable):
                texts[name] = keys[name].text().strip()
    return texts


def _words(entry: Entry | None, kind: type[Word]) -> tuple[Word, ...]:
    if entry is None:
        return ()
    choices = {word.value: word for word in kind}
    if not entry.items():
        entry.fault(f"{entry.key} is empty", "Fill it in, or remove it.")
    words = []
    for item in entry.items():
        with suppress(Unusable):
            if (text := item.text()) not in choices:
                mend = suggestion(text, choices, "It is one of")
                raise item.fault(f"{entry.key} cannot be {quoted(text)}", mend)
            words.append(choices[text])
    return tuple(words)
