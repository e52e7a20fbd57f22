"""Follow a page of the manual from top to bottom, as its reader would.

Each line of an `sh` block is run, and so is a `python` block. An `output` block must be in what the last command
printed, however its lines are wrapped; a line of three dots stands for anything. A `yaml` block that names a file is
added to the end of that file. Other blocks are left alone, so slow or illustrative commands go in a `text` block.
"""

import re


def _blocks(page):
    return re.findall(r"(?ms)^```(\w+) ?([^\n]*)\n(.*?)^```", page.read_text(encoding="utf-8"))


def has_commands(page):
    return any(language in ("sh", "python") for language, _, _ in _blocks(page))


def _unwrapped(text):
    return " ".join(text.split())


def _add(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def save_files(page, folder):
    """Only the files that a reader would type."""
    for language, file_name, text in _blocks(page):
        if language == "yaml" and file_name:
            _add(folder / file_name, text)


def follow(page, folder, run):
    """`run` takes a command line, and gives what it printed."""
    printed = ""
    for language, file_name, text in _blocks(page):
        if language == "sh":
            for line in text.splitlines():
                printed = run(line)
        elif language == "output":
            for part in text.split("...\n"):
                assert _unwrapped(part) in _unwrapped(printed), f"{page.name} quotes\n{part}\nbut it is\n{printed}"
        elif language == "yaml" and file_name:
            _add(folder / file_name, text)
        elif language == "python":
            exec(text, {})
