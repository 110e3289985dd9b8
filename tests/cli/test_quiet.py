"""The settings that say which words and passages are not to be flagged."""


def flagged(project, *arguments):
    return [finding["text"] for finding in project.findings(*arguments)]


def test_block_quotes_are_checked_until_the_settings_say_otherwise(project):
    project.write("a.md", "> The parcel came form the north.\n\nIt is bigger then mine.\n")
    assert flagged(project, "a.md") == ["form", "then"]
    project.write("eigenword.toml", "quotations = false")
    assert flagged(project, "a.md") == ["then"]


def test_a_word_list_is_followed_past_the_cache_and_never_checked_itself(project):
    project.write("eigenword.toml", 'spelling = true\nword-lists = ["lists/words.txt"]')
    project.write("a.md", "We recieved the mesage today.\n")
    project.write("lists/words.txt", "mesage\n")
    assert flagged(project, ".") == ["recieved"]
    project.write("lists/words.txt", "recieved\n")
    assert flagged(project, ".") == ["mesage"]
    (project.folder / "lists/words.txt").unlink()
    result = project.run("check", "a.md")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "words.txt" in result.stderr


def test_ignore_files_are_never_checked(project):
    text = "version = 1\n# The parcel came form the north.\n"
    for name in (".eigenword-ignore.toml", "../settings/eigenword/ignore.toml", "ignore.toml"):
        project.write(name, text)
    assert flagged(project, ".", ".eigenword-ignore.toml", "../settings/eigenword/ignore.toml") == ["form"]
