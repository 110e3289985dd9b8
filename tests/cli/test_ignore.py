import pytest

SLIP = "The parcel came form the north.\n"
OTHER_SLIP = "It is faster then before.\n"


def test_ignore_sends_away_a_finding_a_replacement_and_a_word(project):
    letter = "We got a letter form the bank.\n"
    store = project.folder / ".eigenword-ignore.toml"
    project.write("docs/a.md", f"{SLIP}\n{letter}\n{OTHER_SLIP}")
    assert project.said("ignore", "docs/a.md:1:17") == [
        f"{store}: “form” is ignored in “the parcel came form the north” in docs/a.md"
    ]
    project.write("docs/a.md", f"# News\n\n{SLIP}\n{letter}\n{OTHER_SLIP}")
    assert [finding["line"] for finding in project.findings(".")] == [5, 7]
    project.said("ignore", "--user", "--replacement", "then", "than")
    assert project.flagged(".") == [("docs/a.md", "form")]
    assert project.said("ignore", "--word", "Form") == [f"{store}: “form” is never flagged"]
    assert project.flagged(".") == []
    assert "than" not in store.read_text()


def test_ignore_refuses_a_place_without_a_finding(project):
    project.write("a.md", SLIP)
    done = project.run("ignore", "a.md:1:2")
    assert done.returncode == 2
    assert done.stderr == "eigenword: a.md:1:2: no finding here; this line has them at column 17\n"


def test_the_list_has_the_stores_above_and_below_and_the_users(project):
    assert project.said("ignore", "--list") == ["Nothing is ignored here."]
    project.write("eigenword.toml", "")
    below = project.write("docs/.eigenword-ignore.toml", 'version = 1\n[[word]]\nword = "a\\u001b"')
    project.said("ignore", "--word", "kubelet")
    project.said("ignore", "--user", "--replacement", "then", "than")
    assert project.said("ignore", "--list") == [
        f"{project.folder / '.eigenword-ignore.toml'}:",
        "  1  “kubelet” is never flagged",
        f"{project.folder.parent / 'settings/eigenword/ignore.toml'}:",
        "  2  “than” is never suggested for “then”",
        f"{below}:",
        "  3  “a\\x1b” is never flagged",
    ]


@pytest.mark.parametrize(
    ("added", "removed"),
    [
        ("--word form", "--word Form"),
        ("--word form --user", "form"),
        ("--replacement form from", "--replacement form from"),
        ("a.md:1", "a.md:1:17"),
        ("a.md:1", "1"),
        ("--all", "--all a.md"),
    ],
)
def test_what_was_ignored_can_be_brought_back(project, added, removed):
    project.write("a.md", SLIP)
    project.said("ignore", *added.split())
    [said] = project.said("ignore", "--remove", *removed.split())
    assert ".toml: removed: “" in said
    assert project.flagged(".") == [("a.md", "form")]


@pytest.mark.parametrize("absent", ["0", "2", "helm"])
def test_nothing_is_removed_unless_all_that_is_named_is_there(project, absent):
    store = project.write(".eigenword-ignore.toml", 'version = 1\n[[word]]\nword = "kubelet"\n')
    done = project.run("ignore", "--remove", "kubelet", absent)
    assert (done.returncode, done.stderr.split(": ")[1]) == (2, absent)
    assert "kubelet" in store.read_text()


def test_a_baseline_leaves_only_new_findings(project):
    project.write("docs/a.md", f"{SLIP}\n{OTHER_SLIP}")
    project.write("docs/b.md", SLIP)
    [said] = project.said("ignore", "--all", "docs")
    assert said.endswith(".eigenword-ignore.toml: now ignores 3 more findings in 2 files")
    project.write("docs/b.md", f"{OTHER_SLIP}\n{SLIP}")
    assert project.flagged(".") == [("docs/b.md", "then")]
