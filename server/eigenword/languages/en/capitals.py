"""The facts about English capitals that counting does not teach."""

from eigenword.languages.capitals import CapitalRules
from eigenword.languages.en.words import MODALS

_DAYS = "monday tuesday wednesday thursday friday saturday sunday".split()
_MONTHS = "january february march april may june july august september october november december".split()
_LABELS = """algorithm annex appendix article chapter corollary definition equation example exercise fig figure lemma
    level listing note page part phase proposition rule section stage step table theorem volume"""
_TITLES = """administration bill chancellor church committee congress constitution council court federal government
    governor king minister parliament pope president queen secretary senate senator state bureau code lord lords
    pro sciences university"""
_FADED_NAMES = """abelian boolean braille earth ethernet god internet moon net ok sun universe web west east north south
    western eastern northern southern black white"""
_FADED_PAIRS = """arabic numeral, arabic numerals, brussels sprouts, dutch oven, french doors, french fries,
    french toast, french windows, roman font, roman numeral, roman numerals, roman type, swiss cheese"""
_EITHER_WAY = "asap dec esc git id ids ii iii iv kb ms nodejs oct pm pp readme vi vii viii xx"
_AFFIXES = """anti mid non post pre pro aware based born compatible compliant encoded formatted friendly hosted language
    like made only related speaking specific style"""
_OF_CODE = """adapter adapters argument attribute binary command commands crate directory driver executable extension
    field flag folder function keyword method module option package packages parameter plugin program property tag type
    utility variable"""
_PROGRAMS = """bash cargo cmake cron curl cvs ftp gcc gdb git gpg grep lldb llvm npm openssh openssl pandas pip postgres
    powerpc pytest qemu rustc sftp sparc ssh sudo svn systemd tar webpack"""
_ABBREVIATIONS = """abbr approx arg avg ca cf char col def dept dir doc eg eq esp etc ex excl ext fig ie incl info lit
    max min misc no num op para pp ref resp sec temp ver viz vol vs wrt"""

RULES = CapitalRules(
    pronoun="i",
    around_pronoun=frozenset((("and", "are"), ("and", "were"), ("am", ""))),
    modals=MODALS | {"may"},
    openers=frozenset("the this these there it we you they he she if when which that but because".split()),
    calendar=frozenset((*_DAYS, *(f"{day}s" for day in _DAYS), *_MONTHS)),
    disputed=frozenset(
        f"{_LABELS} {_TITLES} {_FADED_NAMES} {_EITHER_WAY}".split() + _FADED_PAIRS.replace("\n   ", "").split(", ")
    ),
    around_code=frozenset(("the", noun) for noun in _OF_CODE.split()),
    programs=frozenset(_PROGRAMS.split()),
    affixes=frozenset(_AFFIXES.split()),
    abbreviations=frozenset(_ABBREVIATIONS.split()),
)
