import pytest

import eigenword
from marked import as_typed, check

SLIPS = {
    "confusion": [
        "The parcel came [form>from] the north.",
        "It is faster [then>than] before.",
        "I think [their>there] are two ways to do it.",
        "The boat lay on [it's>its] side.",
        "Let me know if [your>you're] going to be late.",
        "The file is far [to>too] large to send.",
        "This change does not [effect>affect] the result.",
        "You will [loose>lose] all your work.",
        "We could [of>have] won the game.",
        "I don't know [weather>whether] it will work.",
        "The function takes two arguments [an>and] returns their sum.",
        "This [maybe>may be] the best option.",
        "A late frost can [wreck>wreak] havoc on an orchard.",
        "The talk [peaked>piqued] my interest.",
        "I missed [yesterdays>yesterday's] meeting.",
        "You need to [setup>set up] an account before you can order.",
        "We had to work [with out>without] a plan.",
    ],
    "article": [
        "We waited for [a>an] hour at the gate.",
        "It is [an>a] useful tool.",
        "She took [a>an] 8-week course in the spring.",
        "The board has [an>a] USB port.",
    ],
    "agreement": [
        "These two examples [shows>show] how the cache is filled.",
        "The files [is>are] stored in the cache.",
        "All of [this>these] options are ignored.",
        "This is one of the [reason>reasons] why we left.",
    ],
    "preposition": ["The final price depends [of>on] how much the parcel weighs."],
    "inflection": [
        "The option can be [use>used] to skip the tests.",
        "The job has [ran>run] without errors since March.",
        "We look forward to [hear>hearing] from you.",
    ],
    "missing": [
        "It [would>would be] helpful to have a map of the site.",
        "You [need>need to] restart the server.",
        "Both jobs start [at>at the] same time.",
    ],
    "extra": ["Please write [the your>your] name at the top of each page.", "We went out despite [of the>the] rain."],
    "repetition": ["We walked to [the the>the] station."],
}


@pytest.mark.parametrize(("kind", "marked"), [(kind, marked) for kind, cases in SLIPS.items() for marked in cases])
def test_slip_is_found_and_its_mended_twin_is_not(kind, marked):
    check(marked)
    (finding,) = eigenword.check(as_typed(marked))
    assert finding.kind == kind
    assert finding.replacements[0] in finding.message
    environment = finding.environment
    assert environment.start <= finding.start < finding.end <= environment.end
    assert environment.text == as_typed(marked)[environment.start : environment.end]
    assert environment.text != finding.text or kind in ("extra", "repetition")


@pytest.mark.parametrize(
    "marked",
    [
        "[Their>There] are two ways to do it.",
        "We don’t know, but I think [its>it’s] going to rain.",
        "Every village has [it’s>its] own festival.",
        "We shipped it 🎉! It is faster [then>than] before.",
        "The new cafe\u0301 is much bet\u00adter\u00a0[then>than] the old one.",
    ],
)
def test_replacement_is_written_as_the_text_is(marked):
    check(marked)


@pytest.mark.parametrize(
    "text",
    [
        "We ate, then we left.",
        "Suppose the function were called twice.",
        "Follows these steps to install it.",
        "The company have announced a new product.",
        "We are happy to help with the timezones.",
        "It is vital that he have a key.",
        "We ask that the box stay shut and that the form remain unsigned.",
        "After that come the name and the address of the sender.",
        "A common use of middlewares is to implement custom error pages.",
        "I will do what I can, should the need arise.",
        "What the prefix is is based on the kind of datatype.",
        "Where the file was was never recorded.",
        "He knew that that was the end, since he had had enough.",
        "It is a very very very long list.",
        "It is a more-then-enough case.",
        "The word their is a pronoun.",
        'It is faster "then" before.',
        "She gave it to Mr. Form in the morning.",
        'People often type "form" when they mean "from".',
        "The colour of the centre line is grey, and we travelled towards it.",
        "Pass an \ufffc to the function, or a \ufffc if you have one.",
        "Il a un an de plus que son frère, et on a aussi appris qu'il a envie de partir.",
        "",
        "...",
    ],
)
def test_no_finding(text):
    assert eigenword.check(text) == []


def test_a_second_slip_nearby_hides_neither():
    check("I think [their>there] is [a>an] error in the file.")


def test_one_oddness_gets_one_finding():
    assert len(eigenword.check("These example shows the problem.", threshold=0.3)) == 1


def test_environment_is_a_small_window():
    (finding,) = eigenword.check(
        "After a long week of tuning, the new parser was faster then the old one on every file."
    )
    assert "faster then" in finding.environment.text
    assert len(finding.environment.text.split()) <= 4


def test_environment_has_the_counts_of_the_differential_grammar():
    (finding,) = eigenword.check("The parcel came form the north.")
    counts = dict(finding.environment.counts)
    assert counts["from"] > counts["form"]


def test_threshold_and_kinds_choose_among_findings():
    text = "It is an useful tool, and it is faster then before."
    assert [finding.text for finding in eigenword.check(text, kinds=["article"])] == ["an"]
    least = min(finding.likelihood for finding in eigenword.check(text))
    assert len(eigenword.check(text, threshold=least)) == 2
    assert len(eigenword.check(text, threshold=min(1, least + 0.001))) < 2 or least == 1


@pytest.mark.parametrize("judge", ["differential", "powers", "weighted", "net"])
def test_each_judge_alone_finds_a_plain_slip(judge):
    findings = eigenword.check("The parcel came form the north.", judge=judge)
    assert ("form", "from") in [(finding.text, finding.replacements[0]) for finding in findings]


@pytest.mark.parametrize(
    "options", [{"threshold": 2}, {"threshold": float("nan")}, {"kinds": ["style"]}, {"judge": "x"}, {"language": "xx"}]
)
def test_bad_argument_is_refused(options):
    with pytest.raises(eigenword.EigenwordError):
        eigenword.check("Some text.", **options)
