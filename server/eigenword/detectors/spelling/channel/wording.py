"""The message of a misspelling, and the line that names its rule."""

from eigenword.detectors.spelling.channel.corrections import Correction, Corrector
from eigenword.detectors.spelling.channel.letters import Alphabet, LetterEdit
from eigenword.detectors.spelling.channel.tables import LISTED


def message(typed: str, meant: str, is_in_dictionary: bool) -> str:
    """Empty where the usual message for a misspelling will do."""
    if " " in typed:
        wording = (
            "“{}” has its space in the wrong place: “{}”." if " " in meant else "“{}” is written as one word: “{}”."
        )
        return wording.format(typed, meant)
    if " " in meant:
        return f"“{typed}” is written as separate words: “{meant}”."
    return f"“{typed}” looks misspelt. Did you mean “{meant}”?" if is_in_dictionary else ""


def rule(word: str, correction: Correction, corrector: Corrector) -> str:
    """What went wrong between the correction and the folded word that was typed."""
    meant = correction.text
    if correction.reach:
        return "A space came a letter early or late." if " " in meant else "A space has cut a word in two."
    if " " in meant:
        return "A space is missing between two words."
    if correction.sightings == LISTED:
        if word.replace("'", "") == meant:
            return "This word takes no apostrophe."
        if meant.replace("'", "") == word:
            return "This word needs an apostrophe."
        if word in corrector.language.regularised():
            return "This word is irregular, and does not take the usual ending."
        return "This is a well-known misspelling."
    if corrector.is_well_known(word, correction.sightings):
        return (
            f"This is a well-known misspelling: {correction.sightings} projects that we learnt from have corrected it."
        )
    slips = " and ".join(_in_words(edit, corrector.alphabet) for edit in correction.edits)
    return f"It is “{meant}” with {slips}."


def _in_words(edit: LetterEdit, alphabet: Alphabet) -> str:
    meant, typed = (_named(alphabet.letters[code - 1]) if code else "" for code in (edit.meant, edit.typed))
    if edit.is_swap:
        return f"{meant} and {typed} swapped"
    if meant and typed:
        return f"{typed} for {meant}"
    return f"an extra {typed.removeprefix('the ')}" if typed else f"{meant} left out"


def _named(letter: str) -> str:
    return "the apostrophe" if letter == "'" else f"“{letter}”"
