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
        ("--pack foreign", "foreign/manifest.json"),
        ("--colour", "--colour"),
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


def test_ignore_sends_away_a_finding_a_replacement_and_a_word(project):
    letter = "We got a letter form the bank.\n"
    project.write("docs/a.md", f"{SLIP}\n{letter}\n{OTHER_SLIP}")
    assert project.run("ignore", "docs/a.md:1:17").returncode == 0
    project.write("docs/a.md", f"# News\n\n{SLIP}\n{letter}\n{OTHER_SLIP}")
    assert [finding["line"] for finding in project.findings(".")] == [5, 7]
    assert project.run("ignore", "--user", "--replacement", "then", "than").returncode == 0
    assert project.flagged(".") == [("docs/a.md", "form")]
    assert project.run("ignore", "--word", "Form").returncode == 0
    assert project.flagged(".") == []
    assert "than" not in (project.folder / ".eigenword-ignore.toml").read_text()


def test_ignore_refuses_a_place_without_a_finding(project):
    project.write("a.md", SLIP)
    done = project.run("ignore", "a.md:1:2")
    assert (done.returncode, done.stderr) == (
        2,
        "eigenword: a.md:1:2: no finding here; this line has them at column 17\n",
    )
