import re

import pytest

from eigenword import EigenwordError, Environment, Finding
from eigenword.finding import KINDS
from eigenword.workspace.config import Config, find_config


def test_the_nearest_file_with_settings_governs_alone(tmp_path):
    (inner := tmp_path / "a/b/c").mkdir(parents=True)
    (tmp_path / "eigenword.toml").write_text('language = "da"')
    (tmp_path / "a/pyproject.toml").write_text('[tool.eigenword]\nthreshold = 1\npacks = ["own"]')
    (tmp_path / "a/b/pyproject.toml").write_text('[project]\ndependencies = ["eigenword"]')
    (inner / "pyproject.toml").write_text("broken, and none of eigenword's business")
    config = find_config(inner / "unsaved.md")
    assert config == Config(threshold=1.0, packs=(tmp_path / "a/own",), file=tmp_path / "a/pyproject.toml")
    assert config.untrusted() == Config(threshold=1.0, file=config.file)


def test_a_change_is_seen_at_once(tmp_path):
    (tmp_path / "pyproject.toml").write_text("[tool.eigenword]\nthreshold = 0.1")
    for threshold in (0.7, 0.8):
        (tmp_path / "eigenword.toml").write_text(f"threshold = {threshold}", encoding="utf-8-sig")
        assert find_config(tmp_path / "a.md").threshold == threshold
    (tmp_path / "eigenword.toml").unlink()
    assert find_config(tmp_path / "a.md").threshold == 0.1


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("treshold = 0.5", "unknown key 'treshold'"),
        ("threshold = 60", "threshold must be a number from 0 to 1, not 60"),
        ("threshold = true", "threshold must be"),
        ("threshold = nan", "threshold must be"),
        ('language = "../en"', "language must be"),
        ('kinds = ["taste"]', "kinds has no 'taste'"),
        ('exclude = "drafts"', "exclude must be a list"),
        ("packs = [1]", "packs must be a list"),
        ("spelling = 1", "spelling must be true or false"),
        ("max-severity = [2]", "max-severity must be one of error, warning, information, hint"),
        ("syntaxes = {a.txt = 'rst'}", "syntaxes must be a table of quoted patterns"),
        ("syntaxes = {a = 'runes'}", "syntaxes has no 'runes'"),
        ("threshold =", "not valid TOML"),
        pytest.param("packs = " + "[" * 9999, "not valid TOML", id="nested"),
    ],
)
@pytest.mark.parametrize(("name", "head"), [("eigenword.toml", ""), ("pyproject.toml", "[tool.eigenword]\n")])
def test_a_wrong_setting_is_named_with_its_file(tmp_path, name, head, setting, cause):
    (tmp_path / name).write_text(head + setting)
    with pytest.raises(EigenwordError, match=re.escape(f"{tmp_path / name}: {cause}")):
        find_config(tmp_path / "a.md")


def test_exclude_takes_the_patterns_of_gitignore(tmp_path):
    config = Config(file=tmp_path / "eigenword.toml").overridden(
        {"exclude": ["drafts/", "./top.md", "*.txt", "!keep.txt"]}, "settings"
    )
    names = ["drafts/a.md", "docs/drafts/b/c.md", "top.md", "docs/top.md", "docs/a.txt", "keep.txt", "../a.txt"]
    assert [name for name in names if not config.excludes(tmp_path / name)] == ["docs/top.md", "keep.txt", "../a.txt"]


@pytest.mark.parametrize(
    ("project", "editor", "kinds"),
    [
        ({}, {}, None),
        ({"spelling": True}, {}, set(KINDS)),
        ({"spelling": True}, {"spelling": False}, set(KINDS) - {"spelling"}),
        ({"kinds": ["article"]}, {"spelling": True}, {"article"}),
        ({"kinds": ["spelling"]}, {"spelling": False}, {"spelling"}),
        ({"spelling": True}, {"kinds": ["article"]}, {"article"}),
        ({"kinds": ["article"], "spelling": True}, {}, {"article", "spelling"}),
    ],
)
def test_spelling_needs_no_list_of_kinds_and_a_list_is_exact(project, editor, kinds):
    assert Config().overridden(project, "project").overridden(editor, "editor").kinds == kinds


def test_severity_follows_the_likelihood_below_the_cap():
    findings = [Finding(0, 1, "a", (), p, "article", "", Environment(0, 1, "a")) for p in (0.95, 0.8, 0.5, 0.1)]
    capped = Config().overridden({"max-severity": "warning"}, "settings").capped(findings)
    assert [finding.severity for finding in capped] == ["warning", "warning", "information", "hint"]


def test_the_last_pattern_to_match_gives_the_syntax(tmp_path):
    (tmp_path / "eigenword.toml").write_text('[syntaxes]\n"*.txt" = "rst"\n"notes/" = "md"\n')
    config = find_config(tmp_path / "a")
    names = ["a.txt", "notes/a.txt", "a.md", "../a.txt"]
    assert [config.syntax_of(tmp_path / name) for name in names] == ["rst", "markdown", None, None]


@pytest.mark.parametrize(
    ("project", "named", "language", "keeps_packs"),
    [
        ("en", None, "en", True),
        ("en-GB", "EN", "en-GB", True),
        ("en", "en_gb", "en-GB", True),
        ("en", "da-dk", "da-DK", False),
        ("nb", "nb-NO", "nb-NO", True),
    ],
)
def test_a_documents_own_language(project, named, language, keeps_packs):
    config = Config().overridden({"language": project, "packs": ["own"]}, "settings").for_language(named)
    assert (config.language, bool(config.packs)) == (language, keeps_packs)
    assert config.for_language("fr") is None
