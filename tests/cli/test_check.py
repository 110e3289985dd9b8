import json
import os

import pytest

SLIP = "The parcel came form the north.\n"
OTHER_SLIP = "It is faster then before.\n"


def test_json_places_a_finding(project):
    text = f"Nothing here. 😀\r\n\r{SLIP}"
    project.write("a.txt", "\ufeff" + text)
    [finding] = project.findings("a.txt")
    fields = "path start end line column text replacements likelihood severity kind message environment"
    fields += " safe evidence meanings"
    assert list(finding) == fields.split()
    assert (finding["line"], finding["column"], text[finding["start"] : finding["end"]]) == (3, 17, "form")
    assert finding["replacements"][0] == "from"
    around = finding["environment"]
    assert around == {"start": around["start"], "end": around["end"], "text": text[around["start"] : around["end"]]}


def test_a_clean_file_prints_nothing(project):
    project.write("a.txt", SLIP.replace("form", "from"))
    done = project.run("check", "a.txt")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", "")


def test_every_way_of_saving_gives_the_same_finding(project):
    text = f"The café’s owner is away.\n\n{SLIP}"
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
    for encoding in encodings:
        for number, end in enumerate(["\n", "\r\n", "\r"]):
            project.write(f"{encoding}-{number}.md", text.replace("\n", end).encode(encoding))
    assert [(f["line"], f["column"], f["text"]) for f in project.findings(".")] == [(3, 17, "form")] * 18


@pytest.mark.posix
def test_a_walk_takes_known_text_files_once_and_a_named_file_is_always_read(project):
    for name in ["b.md", "a/z.txt", "built/c.md", "notes.unknown", "named.unknown"]:
        project.write(name, SLIP)
    project.write(".gitignore", "built/\n")
    project.write("picture.md", b"\x89PNG\0\0" + SLIP.encode())
    (project.folder / "link.md").symlink_to("b.md")
    paths = [path for path, _ in project.flagged(".", "--threshold", "0.6", "named.unknown", "b.md")]
    assert paths == ["a/z.txt", "b.md", "named.unknown"]


def test_without_paths_it_reads_a_pipe_or_else_the_folder(project):
    project.write("a.txt", SLIP)
    assert project.flagged() == [("a.txt", "form")]
    assert project.flagged("--syntax", "md", piped=f"`{SLIP[:-1]}`\n\n{OTHER_SLIP}".encode()) == [("<stdin>", "then")]


@pytest.mark.posix
def test_unreadable_files_are_named_and_the_rest_are_checked(project):
    project.write("docs/good.md", SLIP)
    project.write("binary.txt", b"\0\1\2")
    (project.folder / "docs/broken.md").symlink_to("nowhere")
    done = project.run("check", "--format", "json", "missing\x1b.txt", "binary.txt", "docs")
    assert done.returncode == 2
    assert done.stderr.splitlines() == [
        "eigenword: missing\\x1b.txt: no such file or directory",
        "eigenword: docs/broken.md: no such file or directory",
        "eigenword: binary.txt: a binary file, not text",
    ]
    assert [finding["path"] for finding in json.loads(done.stdout)["findings"]] == ["docs/good.md"]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--threshold 2", "from 0 to 1"),
        ("--threshold nan", "from 0 to 1"),
        ("--threshold high", "'high'"),
        ("--format xml", "'xml'"),
        ("--syntax cuneiform", "'cuneiform'"),
        ("--judge oracle", "'oracle'"),
        ("--kinds confusion,taste", "'taste'"),
        ("--language xx", "'xx'"),
        ("--fix --diff", "--fix"),
        ("--pack nowhere", "nowhere"),
        ("--pack foreign", f"foreign{os.sep}manifest.json"),
        ("--colour", "--colour"),
        ("--fail-on always", "'always'"),
        ("--config nowhere.toml", "nowhere.toml"),
        ("--stdin-filename c.md", "--stdin-filename"),
        ("--interactive", "--interactive"),
    ],
)
def test_a_bad_flag_gets_one_line(project, flags, named):
    project.write("a.txt", SLIP)
    project.write("b.txt", SLIP)
    project.write("foreign/manifest.json", "{}")
    done = project.run("check", "--format", "json", *flags.split(), "a.txt", "b.txt")
    [line] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, b"")
    assert named in line


def test_each_file_follows_the_settings_nearest_to_it_unless_a_flag_outranks_them(project):
    project.write("eigenword.toml", 'exclude = ["drafts/"]')
    project.write("quiet/pyproject.toml", '[tool.eigenword]\nkinds = ["agreement"]')
    for name in ["a.md", "drafts/b.md", "quiet/deep/c.md"]:
        project.write(name, SLIP)
    assert project.flagged(".", "drafts/b.md") == [("a.md", "form")]
    assert project.flagged("quiet", "--kinds", "confusion") == [("quiet/deep/c.md", "form")]


@pytest.mark.parametrize("setting", ["treshold = 0.5", 'language = "xx"', 'packs = ["nowhere"]'])
def test_a_wrong_setting_is_named_once_with_its_file(project, setting):
    config = project.write("docs/eigenword.toml", setting)
    for name in ["a.md", "docs/b.md", "docs/c.md"]:
        project.write(name, SLIP)
    done = project.run("check", "--format", "line", ".")
    [line] = done.stderr.splitlines()
    assert line.startswith(f"eigenword: {config}: ")
    assert (done.returncode, done.stdout.split(b" ")[0]) == (2, b"a.md:1:17:")


def test_workers_report_in_order(project):
    names = [f"{number:03}.txt" for number in range(120)]
    for name in names:
        project.write(name, SLIP)
    assert project.flagged(".") == [(name, "form") for name in names]


@pytest.mark.posix
def test_a_name_that_is_not_utf8_survives_an_ascii_terminal(project):
    try:
        project.write(os.fsdecode(b"caf\xe9.txt"), SLIP)
    except OSError:
        pytest.skip("this file system takes only UTF-8 names")
    project.environment["PYTHONIOENCODING"] = "ascii"
    done = project.run("check", ".")
    assert (done.returncode, done.stderr) == (1, "")
    assert b"caf\\udce9.txt:1:17" in done.stdout
    assert b'"from"' in done.stdout


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--fail-on error", 1),
        ("--fail-on never", 0),
        ("--fail-on error --max-severity warning", 0),
        ("--fail-on information --max-severity warning", 1),
        ("--max-severity hint", 1),
    ],
)
def test_fail_on_decides_the_status_and_hides_nothing(project, flags, status):
    done = project.run("check", "--format", "line", *flags.split(), "-", piped=SLIP.encode())
    assert (done.returncode, done.stdout.split()[0]) == (status, b"<stdin>:1:17:")


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("text", "warning[confusion]"),
        ("line", ": warning: "),
        ("json", '"severity": "warning"'),
        ("github", "::warning "),
        ("sarif", '"level": "warning"'),
        ("html", '<mark class="warning" title'),
    ],
)
def test_max_severity_holds_in_every_format(project, name, shown):
    project.write("eigenword.toml", 'max-severity = "warning"')
    assert shown in project.run("check", "--format", name, "-", piped=SLIP.encode()).stdout.decode()


def test_spelling_is_one_setting(project):
    project.write("eigenword.toml", "spelling = false")
    project.write("on/eigenword.toml", "spelling = true")
    for name in ("a.md", "on/a.md"):
        project.write(name, f"We recieved it. {SLIP}")
    assert project.flagged(".") == [("a.md", "form"), ("on/a.md", "recieved"), ("on/a.md", "form")]


def test_standard_input_can_have_a_name(project):
    project.write("docs/eigenword.toml", 'exclude = ["old.md"]\nmax-severity = "hint"')
    project.write("docs/.eigenword-ignore.toml", 'version = 1\n[[word]]\nword = "then"')
    text = f"`{SLIP[:-1]}`\n\n{OTHER_SLIP}\n{SLIP}".encode()
    [finding] = project.findings("--stdin-filename", "docs/new.md", piped=text)
    assert (finding["path"], finding["line"], finding["severity"]) == ("docs/new.md", 5, "hint")
    done = project.run("check", "--fix", "--stdin-filename", "docs/old.md", "-", piped=text)
    assert (done.returncode, done.stdout) == (0, text)


def test_exclude_and_config_flags(project):
    project.write("eigenword.toml", 'exclude = ["a.md"]')
    project.write("ci/strict.toml", 'exclude = ["/docs/b.md"]')
    for name in ("a.md", "docs/b.md", "docs/drafts/c.md"):
        project.write(name, SLIP)
    assert project.flagged(".", "docs/drafts/c.md", "--exclude", "drafts/") == [("docs/b.md", "form")]
    assert project.flagged(".", "--config", "ci/strict.toml") == [("a.md", "form"), ("docs/drafts/c.md", "form")]


def test_exclude_does_not_switch_off_the_check_of_a_commit_message(project):
    project.write("eigenword.toml", 'exclude = ["*", "!*.md"]')
    names = [".git/COMMIT_EDITMSG", "message.txt"]
    for name in names:
        project.write(name, SLIP)
    assert project.flagged("--syntax", "commit", *names) == [(name, "form") for name in names]


def test_a_name_may_start_with_a_dash_and_may_be_a_pattern(project):
    for name in ("-notes.md", "-h.md", "a[1].txt", "a1.txt", "docs/deep/b.rst"):
        project.write(name, SLIP)
    names = [name for name, _ in project.flagged("-notes.md", "-h.md", "a[1].txt", "**/*.rst")]
    assert names == ["-notes.md", "-h.md", "a[1].txt", "docs/deep/b.rst"]


def test_a_walk_that_checked_nothing_says_what_it_passed_over(project):
    for name in ("a.wiki", "b.wiki", "c.json", "LICENSE"):
        project.write(f"docs/{name}", SLIP)
    done = project.run("check", "docs")
    assert done.returncode == 0
    assert (
        "docs: nothing to check; passed over files of unknown type: 2 .wiki, 1 without a suffix, 1 .json" in done.stderr
    )
    project.write("eigenword.toml", '[syntaxes]\n"*.wiki" = "markdown"')
    project.write("docs/b.wiki", f"`{SLIP[:-1]}`")
    assert project.flagged("docs") == [("docs/a.wiki", "form")]


def test_a_script_is_known_by_its_first_line(project):
    project.write("bin/deploy", f'#!/bin/sh\n# {OTHER_SLIP}echo "{SLIP[:-1]}"\n')
    assert project.flagged(".") == project.flagged("bin/deploy") == [("bin/deploy", "then")]


def test_a_document_may_name_its_language(project):
    project.write("da.md", "---\nlang: da-DK\n---\n\nVi har købt et nyt hus, og det er meget hygeligt.\n")
    project.write("fr.md", f"---\nlang: fr\n---\n\n{SLIP}")
    done = project.run("check", "--format", "json", ".")
    assert [finding["text"] for finding in json.loads(done.stdout)["findings"]] == ["hygeligt"]
    assert (done.returncode, done.stderr.split(", ")[0]) == (1, "eigenword: fr.md: not checked: written in 'fr'")
    assert project.flagged("--language", "en", "fr.md") == [("fr.md", "form")]
