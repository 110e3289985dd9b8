"""Other languages inside an English paragraph."""

import pytest

import eigenword
from eigenword.finding import KINDS


def flagged(text):
    return [finding.text for finding in eigenword.check(text, kinds=KINDS)]


@pytest.mark.parametrize(
    "foreign",
    [
        "Ich denke oft an die alte Wohnung.",
        "Il a a peine le temps de manger.",
        "No sé a qué hora sale el tren.",
        "Ik weet niet of het morgen gaat regenen.",
        "Huomenna sataa luultavasti lunta koko päivän.",
        "She wrote “non vedo l'ora di partire” on the back of the card.",
        "It has a certain je ne sais quoi about it.",
    ],
)
def test_a_foreign_sentence_or_phrase_is_passed_over(foreign):
    assert flagged(f"The parcel came form the north today. {foreign} Then I went out for a long walk.") == ["form"]


def test_the_english_around_a_foreign_phrase_is_checked():
    text = "We recieved “ich habe leider keine Zeit und kann deshalb nicht kommen” as the only answer that they gave."
    assert flagged(text) == ["recieved"]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("I recieved teh mesage.", "recieved"),
        ("Pleese chek yor speling tomorow.", "tomorow"),
        ("Restart kubelet, etcd, containerd, kubeadm seperately.", "seperately"),
        ("The de facto standrad is per se wrnog.", "standrad"),
    ],
)
def test_terms_and_misspellings_do_not_make_a_sentence_foreign(text, word):
    assert word in flagged(text)
