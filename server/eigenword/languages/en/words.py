"""English word lists that the judges and the patterns share."""

PREPOSITIONS = frozenset("about at by for from in into of on onto to with".split())
AGREEING_VERBS = (("is", "are"), ("was", "were"), ("has", "have"), ("does", "do"), ("doesn't", "don't"))
SMALL_WORDS = tuple(
    """the a an to of in on at by for from with into about as than and or if that it you we they there this
    be is are was were been has have had do does will would can could should your its""".split()
)
DETERMINERS = frozenset("a an the my your its our their another".split())
MODALS = frozenset("can could will would should shall must might cannot can't won't".split())
PARTICLES = frozenset("up down in out on off back over around through".split())
"""What stands apart from a phrasal verb and is joined to its noun, as in "set up" and "setup"."""
FUNCTION_WORDS = PARTICLES | {
    *SMALL_WORDS,
    *"all any every some no not may what when where who how which ever so".split(),
    *"my him her them our those here".split(),
}
